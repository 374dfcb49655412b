import type * as Sdk from "@aws-sdk/client-memorydb";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";
import { lowerCase } from "./machinery/pulumi-type";

const memorydb = defineService({
  names: ["memorydb"],
  load: () => require("@aws-sdk/client-memorydb") as typeof Sdk,
  gone: /^ClusterNotFoundFault:/,
  busy: /^InvalidClusterStateFault:/,
});

export default [
  defineKind({
    name: "memorydb-clusters",
    description: "MemoryDB clusters",
    list: memorydb.list("DescribeClusters", {}, "Clusters", "NextToken"),
    skip: { Status: ["deleting"] },
    id: "Name",
    arn: "memorydb:{region}:{account}:cluster/{id}",
    listedArn: "ARN",
    keyElements: ["Name", "Description"],
    tagging: memorydb.tagging({
      read: ["ListTags", { ResourceArn: ARN }, "TagList"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "memorydb/cluster:Cluster": { id: lowerCase("name"), Description: "description" } },
  }),
];
