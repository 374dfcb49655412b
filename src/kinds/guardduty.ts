import type * as Sdk from "@aws-sdk/client-guardduty";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";
import { ASCII_WITHOUT_SPACE } from "./machinery/limits";

const guardduty = defineService({
  names: ["guardduty"],
  load: () => require("@aws-sdk/client-guardduty") as typeof Sdk,
  gone: /^BadRequestException:.*(not owned by the current account|not found)/,
});

export default [
  defineKind({
    name: "guardduty-detectors",
    description: "GuardDuty detectors",
    list: guardduty.list("ListDetectors", { MaxResults: 50 }, "DetectorIds", "NextToken"),
    id: ".",
    arn: "guardduty:{region}:{account}:detector/{id}",
    keyElements: [],
    tagging: guardduty.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: MAP }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
      limits: { keyAlphabet: ASCII_WITHOUT_SPACE },
    }),
    pulumi: { "guardduty/detector:Detector": {} },
  }),
];
