import type * as Sdk from "@aws-sdk/client-config-service";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const config = defineService({
  names: ["configservice", "config"],
  endpointId: "CONFIG_SERVICE",
  iamPrefix: "config",
  load: () => require("@aws-sdk/client-config-service") as typeof Sdk,
});

export default [
  defineKind({
    name: "config-rules",
    description: "Config rules",
    list: config.list("DescribeConfigRules", {}, "ConfigRules", "NextToken"),
    skip: { ConfigRuleState: ["DELETING"] },
    id: "ConfigRuleName",
    arn: "config:{region}:{account}:config-rule/{id+}",
    listedArn: "ConfigRuleArn",
    keyElements: ["ConfigRuleName", "Description"],
    managedBy: "CreatedBy",
    tagging: config.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags", "NextToken"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "cfg/rule:Rule": { id: "name", Description: "description?" } },
  }),
];
