import type * as Sdk from "@aws-sdk/client-firehose";
import { defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";
import { WITH_PERCENT } from "./machinery/limits";

const firehose = defineService({
  names: ["firehose"],
  load: () => require("@aws-sdk/client-firehose") as typeof Sdk,
  rate: { perSecond: 5 },
  busy: /^ResourceInUseException:/,
});

const AFTER_STREAM = [
  "ExclusiveStartDeliveryStreamName",
  "DeliveryStreamNames",
  "HasMoreDeliveryStreams",
] as const;
const AFTER_TAG = ["ExclusiveStartTagKey", "Tags.Key", "HasMoreTags"] as const;

export default [
  defineKind({
    name: "firehose-streams",
    description: "Firehose streams",
    list: firehose.list(
      "ListDeliveryStreams",
      { Limit: 1000 },
      "DeliveryStreamNames",
      AFTER_STREAM,
    ),
    id: ".",
    arn: "firehose:{region}:{account}:deliverystream/{id}",
    keyElements: { DeliveryStreamName: ID },
    createEvents: { CreateDeliveryStream: "requestParameters.deliveryStreamName" },
    tagging: firehose.tagging({
      read: ["ListTagsForDeliveryStream", { DeliveryStreamName: ID, Limit: 50 }, "Tags", AFTER_TAG],
      tag: ["TagDeliveryStream", { DeliveryStreamName: ID, Tags: PAIRS }],
      untag: ["UntagDeliveryStream", { DeliveryStreamName: ID, TagKeys: KEYS }],
      limits: { alphabet: WITH_PERCENT },
    }),
    pulumi: { "kinesis/firehoseDeliveryStream:FirehoseDeliveryStream": { id: "name" } },
  }),
];
