import type * as Sdk from "@aws-sdk/client-keyspaces";
import { ARN, defineKind, defineService, LOWER_PAIRS, NAME, PARENT } from "./machinery/declare";
import { NO_EMPTY_VALUE } from "./machinery/limits";

const cassandra = defineService({
  names: ["keyspaces"],
  iamPrefix: "cassandra",
  load: () => require("@aws-sdk/client-keyspaces") as typeof Sdk,
  iamActions: { ListKeyspaces: "Select", ListTables: "Select", ListTagsForResource: "Select" },
  busy: /^ConflictException:/,
});

const EVERY_TABLE = ["arn:*:cassandra:*:*:/keyspace/*"];

const tagging = cassandra.tagging({
  read: ["ListTagsForResource", { resourceArn: ARN }, "tags", "nextToken"],
  tag: ["TagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
  untag: ["UntagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
  limits: { also: NO_EMPTY_VALUE },
  // A table's tags need Select on the table itself, and not only on the system keyspaces.
  iam: {
    read: ["cassandra:SelectMultiRegionResource"],
    write: ["cassandra:TagMultiRegionResource", "cassandra:UnTagMultiRegionResource"],
    resources: {
      "cassandra:Select": EVERY_TABLE,
      "cassandra:SelectMultiRegionResource": EVERY_TABLE,
    },
  },
});

/** No kind of its own: it is listed only to find the tables. */
const keyspaces = defineKind({
  name: "keyspaces",
  description: "Keyspaces",
  list: cassandra.list("ListKeyspaces", { maxResults: 1000 }, "keyspaces", "nextToken"),
  skip: {
    keyspaceName: ["system", "system_schema", "system_schema_mcs", "system_multiregion_info"],
  },
  id: "keyspaceName",
  arn: "cassandra:{region}:{account}:/keyspace/{id}/",
  keyElements: [],
  tagging,
});

export default [
  defineKind({
    name: "keyspaces-tables",
    description: "Keyspaces tables",
    list: cassandra.list(
      "ListTables",
      { keyspaceName: PARENT, maxResults: 1000 },
      "tables",
      "nextToken",
    ),
    per: keyspaces,
    id: "tableName",
    arn: "cassandra:{region}:{account}:/keyspace/{parent}/table/{name}",
    listedArn: "resourceArn",
    resourceType: "cassandra:table",
    keyElements: { TableName: NAME, KeyspaceName: PARENT },
    tagging,
    pulumi: { "keyspaces/table:Table": { TableName: "tableName" } },
  }),
];
