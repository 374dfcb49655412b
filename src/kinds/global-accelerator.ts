import type * as Sdk from "@aws-sdk/client-global-accelerator";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const accelerator = defineService({
  names: ["globalaccelerator"],
  endpointId: "GLOBAL_ACCELERATOR",
  load: () => require("@aws-sdk/client-global-accelerator") as typeof Sdk,
  // It answers nowhere else.
  clientOptions: () => ({ region: "us-west-2" }),
  gone: /^AcceleratorNotFoundException:/,
});

export default [
  defineKind({
    name: "global-accelerators",
    description: "Global Accelerator standard accelerators",
    reach: "global",
    partitions: ["aws"],
    list: accelerator.list("ListAccelerators", { MaxResults: 100 }, "Accelerators", "NextToken"),
    arn: "globalaccelerator::{account}:accelerator/{id}",
    listedArn: "AcceleratorArn",
    keyElements: ["Name"],
    createdAt: "CreatedTime",
    createEvents: { CreateAccelerator: "responseElements.accelerator.acceleratorArn" },
    unindexed: true,
    tagging: accelerator.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "globalaccelerator/accelerator:Accelerator": { Name: "name" } },
  }),
];
