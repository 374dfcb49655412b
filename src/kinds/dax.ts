import type * as Sdk from "@aws-sdk/client-dax";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";
import { lowerCase } from "./machinery/pulumi-type";

const dax = defineService({
  names: ["dax"],
  load: () => require("@aws-sdk/client-dax") as typeof Sdk,
  rates: {
    ListTags: { perSecond: 10 },
    TagResource: { perSecond: 5 },
    UntagResource: { perSecond: 5 },
  },
  gone: /^ClusterNotFoundFault:/,
  busy: /^InvalidClusterStateFault:/,
});

export default [
  defineKind({
    name: "dax-clusters",
    description: "DAX clusters",
    list: dax.list("DescribeClusters", { MaxResults: 100 }, "Clusters", "NextToken"),
    skip: { Status: ["deleting"] },
    id: "ClusterName",
    arn: "dax:{region}:{account}:cache/{id}",
    listedArn: "ClusterArn",
    keyElements: ["ClusterName", "Description"],
    tagging: dax.tagging({
      read: ["ListTags", { ResourceName: ARN }, "Tags", "NextToken"],
      tag: ["TagResource", { ResourceName: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceName: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "dax/cluster:Cluster": { id: lowerCase("clusterName"), Description: "description" } },
  }),
];
