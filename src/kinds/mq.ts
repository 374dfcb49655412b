import type * as Sdk from "@aws-sdk/client-mq";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const mq = defineService({
  names: ["mq"],
  load: () => require("@aws-sdk/client-mq") as typeof Sdk,
});

export default [
  defineKind({
    name: "mq-brokers",
    description: "Amazon MQ brokers",
    list: mq.list("ListBrokers", { MaxResults: 100 }, "BrokerSummaries", "NextToken"),
    skip: { BrokerState: ["DELETION_IN_PROGRESS"] },
    id: "BrokerName",
    arn: "mq:{region}:{account}:broker:{id}:*",
    listedArn: "BrokerArn",
    keyElements: ["BrokerName"],
    createdAt: "Created",
    tagging: mq.tagging({
      read: ["ListTags", { ResourceArn: ARN }, "Tags"],
      tag: ["CreateTags", { ResourceArn: ARN, Tags: MAP }],
      untag: ["DeleteTags", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "mq/broker:Broker": { id: "brokerName" } },
  }),
];
