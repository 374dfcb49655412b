import type * as Sdk from "@aws-sdk/client-sesv2";
import { ARN, defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const ses = defineService({
  names: ["sesv2"],
  iamPrefix: "ses",
  load: () => require("@aws-sdk/client-sesv2") as typeof Sdk,
  contended: /^ConcurrentModificationException:/,
});

const tagging = ses.tagging({
  read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
  tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
  untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
});

export default [
  defineKind({
    name: "ses-identities",
    description: "SES email identities",
    list: ses.list("ListEmailIdentities", { PageSize: 1000 }, "EmailIdentities", "NextToken"),
    id: "IdentityName",
    arn: "ses:{region}:{account}:identity/{id}",
    keyElements: ["IdentityName"],
    tagging,
    pulumi: { "sesv2/emailIdentity:EmailIdentity": { id: "emailIdentity" } },
  }),
  defineKind({
    name: "ses-configuration-sets",
    description: "SES configuration sets",
    list: ses.list("ListConfigurationSets", { PageSize: 1000 }, "ConfigurationSets", "NextToken"),
    id: ".",
    arn: "ses:{region}:{account}:configuration-set/{id}",
    keyElements: { ConfigurationSetName: ID },
    tagging,
    pulumi: { "sesv2/configurationSet:ConfigurationSet": { id: "configurationSetName" } },
  }),
];
