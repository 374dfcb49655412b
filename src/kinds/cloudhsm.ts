import type * as Sdk from "@aws-sdk/client-cloudhsm-v2";
import { defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const cloudHsm = defineService({
  names: ["cloudhsmv2", "cloudhsm"],
  endpointId: "CLOUDHSM_V2",
  iamPrefix: "cloudhsm",
  load: () => require("@aws-sdk/client-cloudhsm-v2") as typeof Sdk,
  gone: /^CloudHsmResourceNotFoundException:/,
});

export default [
  defineKind({
    name: "cloudhsm-clusters",
    description: "CloudHSM clusters",
    list: cloudHsm.list("DescribeClusters", { MaxResults: 25 }, "Clusters", "NextToken"),
    skip: { State: ["DELETE_IN_PROGRESS", "DELETED"] },
    id: "ClusterId",
    arn: "cloudhsm:{region}:{account}:cluster/{id}",
    keyElements: [],
    createdAt: "CreateTimestamp",
    tagging: cloudHsm.tagging({
      read: ["ListTags", { ResourceId: ID }, "TagList", "NextToken"],
      tag: ["TagResource", { ResourceId: ID, TagList: PAIRS }],
      untag: ["UntagResource", { ResourceId: ID, TagKeyList: KEYS }],
    }),
    pulumi: { "cloudhsmv2/cluster:Cluster": {} },
  }),
];
