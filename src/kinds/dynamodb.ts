import type * as Sdk from "@aws-sdk/client-dynamodb";
import { ARN, defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const dynamodb = defineService({
  names: ["dynamodb"],
  load: () => require("@aws-sdk/client-dynamodb") as typeof Sdk,
  rate: { perSecond: 10 },
  rates: { TagResource: { perSecond: 5 }, UntagResource: { perSecond: 5 } },
  gone: /^(Resource|Table)NotFoundException:/,
  busy: /^ResourceInUseException:/,
});

const TOKEN = ["ExclusiveStartTableName", "LastEvaluatedTableName"] as const;

export default [
  defineKind({
    name: "dynamodb-tables",
    description: "DynamoDB tables",
    list: dynamodb.list("ListTables", { Limit: 100 }, "TableNames", TOKEN),
    id: ".",
    arn: "dynamodb:{region}:{account}:table/{id}",
    keyElements: { TableName: ID },
    tagging: dynamodb.tagging({
      read: ["ListTagsOfResource", { ResourceArn: ARN }, "Tags", "NextToken"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "dynamodb/table:Table": { id: "name" }, "dynamodb/tableReplica:TableReplica": {} },
  }),
];
