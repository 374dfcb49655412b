import type * as Sdk from "@aws-sdk/client-sns";
import { ARN, defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const sns = defineService({
  names: ["sns"],
  load: () => require("@aws-sdk/client-sns") as typeof Sdk,
  rate: { perSecond: 10 },
  contended: /^(ConcurrentAccess|StaleTag)/,
});

export default [
  defineKind({
    name: "sns-topics",
    description: "SNS topics",
    list: sns.list("ListTopics", {}, "Topics", "NextToken"),
    arn: "sns:{region}:{account}:{id}",
    listedArn: "TopicArn",
    keyElements: { TopicName: ID },
    resourceType: "sns:topic",
    createEvents: { CreateTopic: "responseElements.topicArn" },
    createIsRepeatable: true,
    tagging: sns.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "sns/topic:Topic": { id: "name" } },
  }),
];
