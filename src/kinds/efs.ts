import type * as Sdk from "@aws-sdk/client-efs";
import { defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const efs = defineService({
  names: ["efs"],
  iamPrefix: "elasticfilesystem",
  load: () => require("@aws-sdk/client-efs") as typeof Sdk,
  gone: /^(FileSystem|AccessPoint)NotFound:/,
});

const tagging = efs.tagging({
  read: ["ListTagsForResource", { ResourceId: ID }, "Tags", "NextToken"],
  tag: ["TagResource", { ResourceId: ID, Tags: PAIRS }],
  untag: ["UntagResource", { ResourceId: ID, TagKeys: KEYS }],
});

export default [
  defineKind({
    name: "efs-file-systems",
    description: "EFS file systems",
    list: efs.list("DescribeFileSystems", { MaxItems: 100 }, "FileSystems", [
      "Marker",
      "NextMarker",
    ]),
    skip: { LifeCycleState: ["deleting", "deleted"] },
    id: "FileSystemId",
    arn: "elasticfilesystem:{region}:{account}:file-system/{id}",
    listedArn: "FileSystemArn",
    keyElements: ["Name"],
    tags: "Tags",
    listsEmptyTags: true,
    createdAt: "CreationTime",
    createEvents: { CreateFileSystem: "responseElements.fileSystemId" },
    tagging,
    pulumi: { "efs/fileSystem:FileSystem": {} },
  }),
  defineKind({
    name: "efs-access-points",
    description: "EFS access points",
    list: efs.list("DescribeAccessPoints", { MaxResults: 100 }, "AccessPoints", "NextToken"),
    skip: { LifeCycleState: ["deleting", "deleted"] },
    id: "AccessPointId",
    arn: "elasticfilesystem:{region}:{account}:access-point/{id}",
    listedArn: "AccessPointArn",
    keyElements: { Name: "Name", RootPath: "RootDirectory.Path" },
    tags: "Tags",
    parents: { "efs-file-systems": "FileSystemId" },
    tagging,
    pulumi: { "efs/accessPoint:AccessPoint": {} },
  }),
];
