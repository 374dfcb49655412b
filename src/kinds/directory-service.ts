import type * as Sdk from "@aws-sdk/client-directory-service";
import { defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const directories = defineService({
  names: ["ds", "directoryservice"],
  endpointId: "DIRECTORY_SERVICE",
  load: () => require("@aws-sdk/client-directory-service") as typeof Sdk,
  gone: /^EntityDoesNotExistException:/,
});

export default [
  defineKind({
    name: "directories",
    description: "Directory Service directories that the account owns",
    list: directories.list("DescribeDirectories", {}, "DirectoryDescriptions", "NextToken"),
    skip: { Stage: ["Deleting", "Deleted"], Type: ["SharedMicrosoftAD"] },
    id: "DirectoryId",
    arn: "ds:{region}:{account}:directory/{id}",
    keyElements: ["Name", "ShortName", "Description"],
    createdAt: "LaunchTime",
    tagging: directories.tagging({
      read: ["ListTagsForResource", { ResourceId: ID }, "Tags", "NextToken"],
      tag: ["AddTagsToResource", { ResourceId: ID, Tags: PAIRS }],
      untag: ["RemoveTagsFromResource", { ResourceId: ID, TagKeys: KEYS }],
      // AWS lists them as dependent actions of the two writes.
      iam: { write: ["ec2:CreateTags", "ec2:DeleteTags"] },
    }),
    pulumi: {
      "directoryservice/directory:Directory": {
        Name: "name",
        ShortName: "shortName",
        Description: "description?",
      },
    },
  }),
];
