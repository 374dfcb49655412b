import type * as Sdk from "@aws-sdk/client-ssm";
import { defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const ssm = defineService({
  names: ["ssm"],
  load: () => require("@aws-sdk/client-ssm") as typeof Sdk,
  gone: /^InvalidResourceId:/,
  contended: /^TooManyUpdates:/,
});

export default [
  defineKind({
    name: "ssm-parameters",
    description: "Systems Manager parameters",
    list: ssm.list("DescribeParameters", { MaxResults: 50 }, "Parameters", "NextToken"),
    id: "Name",
    arn: "ssm:{region}:{account}:parameter/{id+}",
    listedArn: "ARN",
    keyElements: ["Name", "Description"],
    createEvents: { PutParameter: "requestParameters.name" },
    createIsRepeatable: true,
    tagging: ssm.tagging({
      read: ["ListTagsForResource", { ResourceType: "Parameter", ResourceId: ID }, "TagList"],
      tag: ["AddTagsToResource", { ResourceType: "Parameter", ResourceId: ID, Tags: PAIRS }],
      untag: [
        "RemoveTagsFromResource",
        { ResourceType: "Parameter", ResourceId: ID, TagKeys: KEYS },
      ],
    }),
    pulumi: { "ssm/parameter:Parameter": { id: "name", Description: "description?" } },
  }),
  defineKind({
    name: "ssm-documents",
    description: "The account's own Systems Manager documents",
    list: ssm.list(
      "ListDocuments",
      { Filters: [{ Key: "Owner", Values: ["Self"] }], MaxResults: 50 },
      "DocumentIdentifiers",
      "NextToken",
    ),
    id: "Name",
    arn: "ssm:{region}:{account}:document/{id}",
    keyElements: ["Name"],
    createdAt: "CreatedDate",
    tagging: ssm.tagging({
      read: ["ListTagsForResource", { ResourceType: "Document", ResourceId: ID }, "TagList"],
      tag: ["AddTagsToResource", { ResourceType: "Document", ResourceId: ID, Tags: PAIRS }],
      untag: [
        "RemoveTagsFromResource",
        { ResourceType: "Document", ResourceId: ID, TagKeys: KEYS },
      ],
    }),
    pulumi: { "ssm/document:Document": { id: "name" } },
  }),
];
