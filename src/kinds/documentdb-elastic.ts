import type * as Sdk from "@aws-sdk/client-docdb-elastic";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";
import { ASCII_WITHOUT_SPACE } from "./machinery/limits";

const elastic = defineService({
  names: ["docdbelastic"],
  endpointId: "DOCDB_ELASTIC",
  iamPrefix: "docdb-elastic",
  load: () => require("@aws-sdk/client-docdb-elastic") as typeof Sdk,
});

export default [
  defineKind({
    name: "documentdb-elastic-clusters",
    description: "DocumentDB elastic clusters",
    list: elastic.list("ListClusters", { maxResults: 100 }, "clusters", "nextToken"),
    skip: { status: ["DELETING"] },
    id: "clusterName",
    arn: "docdb-elastic:{region}:{account}:cluster/*",
    listedArn: "clusterArn",
    keyElements: ["clusterName"],
    tagging: elastic.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
      limits: { keyAlphabet: ASCII_WITHOUT_SPACE },
    }),
    pulumi: { "docdb/elasticCluster:ElasticCluster": { id: "name" } },
  }),
];
