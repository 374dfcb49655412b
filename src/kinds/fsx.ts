import type * as Sdk from "@aws-sdk/client-fsx";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const fsx = defineService({
  names: ["fsx"],
  load: () => require("@aws-sdk/client-fsx") as typeof Sdk,
  gone: /^ResourceNotFound:/,
});

const tagging = fsx.tagging({
  read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags", "NextToken"],
  tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
  untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
});

export default [
  defineKind({
    name: "fsx-file-systems",
    description: "FSx file systems",
    list: fsx.list("DescribeFileSystems", {}, "FileSystems", "NextToken"),
    skip: { Lifecycle: ["DELETING"] },
    id: "FileSystemId",
    arn: "fsx:{region}:{account}:file-system/{id}",
    listedArn: "ResourceARN",
    keyElements: ["FileSystemType"],
    createdAt: "CreationTime",
    tagging,
    pulumi: {
      "fsx/lustreFileSystem:LustreFileSystem": { copiesTagsWith: ["backupId"] },
      "fsx/ontapFileSystem:OntapFileSystem": {},
      "fsx/openZfsFileSystem:OpenZfsFileSystem": { copiesTagsWith: ["backupId"] },
      "fsx/windowsFileSystem:WindowsFileSystem": { copiesTagsWith: ["backupId"] },
    },
  }),
  defineKind({
    name: "fsx-volumes",
    description: "FSx volumes",
    list: fsx.list("DescribeVolumes", {}, "Volumes", "NextToken"),
    skip: { Lifecycle: ["DELETING"] },
    id: "VolumeId",
    arn: "fsx:{region}:{account}:volume/*/{id}",
    listedArn: "ResourceARN",
    keyElements: ["Name"],
    parents: { "fsx-file-systems": "FileSystemId" },
    createdAt: "CreationTime",
    tagging,
    pulumi: {
      "fsx/ontapVolume:OntapVolume": { Name: "name" },
      "fsx/openZfsVolume:OpenZfsVolume": { Name: "name" },
    },
  }),
  defineKind({
    name: "fsx-backups",
    description: "FSx backups, but for the automatic ones",
    list: fsx.list("DescribeBackups", {}, "Backups", "NextToken"),
    skip: { Lifecycle: ["DELETED"], Type: ["AUTOMATIC"] },
    id: "BackupId",
    arn: "fsx:{region}:{account}:backup/{id}",
    listedArn: "ResourceARN",
    keyElements: [],
    parents: { "fsx-file-systems": "FileSystem.FileSystemId" },
    createdAt: "CreationTime",
    tagging,
    pulumi: { "fsx/backup:Backup": {} },
  }),
];
