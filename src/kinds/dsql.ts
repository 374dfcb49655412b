import type * as Sdk from "@aws-sdk/client-dsql";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";
import { ASCII_ONLY } from "./machinery/limits";

const dsql = defineService({
  names: ["dsql"],
  load: () => require("@aws-sdk/client-dsql") as typeof Sdk,
});

export default [
  defineKind({
    name: "dsql-clusters",
    description: "Aurora DSQL clusters",
    list: dsql.list("ListClusters", { maxResults: 100 }, "clusters", "nextToken"),
    id: "identifier",
    arn: "dsql:{region}:{account}:cluster/{id}",
    listedArn: "arn",
    keyElements: [],
    tagging: dsql.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
      limits: { alphabet: ASCII_ONLY },
    }),
    pulumi: { "dsql/cluster:Cluster": {} },
  }),
];
