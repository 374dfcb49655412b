import type * as Sdk from "@aws-sdk/client-synthetics";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";
import { ASCII_WITHOUT_SPACE } from "./machinery/limits";

const synthetics = defineService({
  names: ["synthetics"],
  load: () => require("@aws-sdk/client-synthetics") as typeof Sdk,
  busy: /^ConflictException:/,
});

export default [
  defineKind({
    name: "synthetics-canaries",
    description: "CloudWatch Synthetics canaries",
    list: synthetics.list("DescribeCanaries", { MaxResults: 20 }, "Canaries", "NextToken"),
    skip: { "Status.State": ["DELETING"] },
    id: "Name",
    arn: "synthetics:{region}:{account}:canary:{id}",
    keyElements: ["Name"],
    createdAt: "Timeline.Created",
    tagging: synthetics.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: MAP }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
      limits: { keyAlphabet: ASCII_WITHOUT_SPACE },
    }),
    pulumi: { "synthetics/canary:Canary": { id: "name" } },
  }),
];
