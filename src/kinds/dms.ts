import type * as Sdk from "@aws-sdk/client-database-migration-service";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";
import { lowerCase } from "./machinery/pulumi-type";

const dms = defineService({
  names: ["dms", "databasemigration", "databasemigrationservice"],
  endpointId: "DATABASE_MIGRATION_SERVICE",
  load: () => require("@aws-sdk/client-database-migration-service") as typeof Sdk,
  gone: /^ResourceNotFoundFault:/,
  busy: /^InvalidResourceStateFault:/,
});

const tagging = dms.tagging({
  read: ["ListTagsForResource", { ResourceArn: ARN }, "TagList"],
  tag: ["AddTagsToResource", { ResourceArn: ARN, Tags: PAIRS }],
  untag: ["RemoveTagsFromResource", { ResourceArn: ARN, TagKeys: KEYS }],
});

export default [
  defineKind({
    name: "dms-replication-instances",
    description: "DMS replication instances",
    list: dms.list(
      "DescribeReplicationInstances",
      { MaxRecords: 100 },
      "ReplicationInstances",
      "Marker",
    ),
    skip: { ReplicationInstanceStatus: ["deleting", "deleted"] },
    arn: "dms:{region}:{account}:rep:{id}",
    listedArn: "ReplicationInstanceArn",
    keyElements: ["ReplicationInstanceIdentifier"],
    createdAt: "InstanceCreateTime",
    tagging,
    pulumi: {
      "dms/replicationInstance:ReplicationInstance": {
        ReplicationInstanceIdentifier: lowerCase("replicationInstanceId"),
      },
    },
  }),
  defineKind({
    name: "dms-replication-tasks",
    description: "DMS replication tasks",
    list: dms.list(
      "DescribeReplicationTasks",
      { MaxRecords: 100, WithoutSettings: true },
      "ReplicationTasks",
      "Marker",
    ),
    skip: { Status: ["deleting"] },
    id: "ReplicationTaskIdentifier",
    arn: "dms:{region}:{account}:task:*",
    listedArn: "ReplicationTaskArn",
    keyElements: ["ReplicationTaskIdentifier"],
    parents: { "dms-replication-instances": "ReplicationInstanceArn" },
    createdAt: "ReplicationTaskCreationDate",
    tagging,
    pulumi: { "dms/replicationTask:ReplicationTask": { id: lowerCase("replicationTaskId") } },
  }),
];
