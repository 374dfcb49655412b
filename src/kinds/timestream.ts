import type * as InfluxDbSdk from "@aws-sdk/client-timestream-influxdb";
import type * as Sdk from "@aws-sdk/client-timestream-write";
import {
  ARN,
  defineKind,
  defineService,
  KEYS,
  MAP,
  NAME,
  PAIRS,
  PARENT,
} from "./machinery/declare";

const liveAnalytics = defineService({
  names: ["timestreamwrite"],
  endpointId: "TIMESTREAM_WRITE",
  iamPrefix: "timestream",
  load: () => require("@aws-sdk/client-timestream-write") as typeof Sdk,
});

const influxDb = defineService({
  names: ["timestreaminfluxdb"],
  endpointId: "TIMESTREAM_INFLUXDB",
  iamPrefix: "timestream-influxdb",
  load: () => require("@aws-sdk/client-timestream-influxdb") as typeof InfluxDbSdk,
});

export default [
  defineKind({
    name: "timestream-tables",
    description: "Timestream for LiveAnalytics tables",
    list: liveAnalytics.list("ListTables", { MaxResults: 20 }, "Tables", "NextToken"),
    noneIf: /Only existing Timestream for LiveAnalytics customers/,
    skip: { TableStatus: ["DELETING"] },
    arn: "timestream:{region}:{account}:database/{parent}/table/{name}",
    listedArn: "Arn",
    resourceType: "timestream:database/table",
    keyElements: { TableName: NAME, DatabaseName: PARENT },
    createdAt: "CreationTime",
    tagging: liveAnalytics.tagging({
      read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags"],
      tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
      iam: { read: ["timestream:DescribeEndpoints"] },
    }),
    pulumi: { "timestreamwrite/table:Table": { TableName: "tableName" } },
  }),
  defineKind({
    name: "timestream-influxdb-instances",
    description: "Timestream for InfluxDB instances",
    list: influxDb.list("ListDbInstances", { maxResults: 100 }, "items", "nextToken"),
    skip: { status: ["DELETING", "DELETED"] },
    id: "id",
    arn: "timestream-influxdb:{region}:{account}:db-instance/{id}",
    listedArn: "arn",
    keyElements: ["name"],
    tagging: influxDb.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "timestreaminfluxdb/dbInstance:DbInstance": { Name: "name" } },
  }),
];
