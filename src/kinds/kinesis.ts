import type * as Sdk from "@aws-sdk/client-kinesis";
import { defineKind, defineService, ID, KEYS, MAP } from "./machinery/declare";
import { WITH_PERCENT } from "./machinery/limits";
import { collect } from "./machinery/request";

const kinesis = defineService({
  names: ["kinesis"],
  load: () => require("@aws-sdk/client-kinesis") as typeof Sdk,
  rate: { perSecond: 5 },
  busy: /^ResourceInUseException:/,
});

const AFTER_STREAM = ["ExclusiveStartStreamName", "StreamNames", "HasMoreStreams"] as const;
const AFTER_TAG = ["ExclusiveStartTagKey", "Tags.Key", "HasMoreTags"] as const;
/** Unlike the names, these are optional in the reply, so the listing does not rest on them. */
const summaries = kinesis.list("ListStreams", { Limit: 100 }, "StreamSummaries", AFTER_STREAM);

export default [
  defineKind({
    name: "kinesis-streams",
    description: "Kinesis data streams",
    list: kinesis.list("ListStreams", { Limit: 100 }, "StreamNames", AFTER_STREAM),
    id: ".",
    arn: "kinesis:{region}:{account}:stream/{id}",
    keyElements: { StreamName: ID },
    createEvents: { CreateStream: "requestParameters.streamName" },
    creationTimes: {
      iamAction: "kinesis:ListStreams",
      batch: Infinity,
      read: async (aws) =>
        (await collect(summaries.pages(aws))).map((it) => [
          it.StreamName,
          it.StreamCreationTimestamp,
        ]),
    },
    tagging: kinesis.tagging({
      read: ["ListTagsForStream", { StreamName: ID, Limit: 50 }, "Tags", AFTER_TAG],
      tag: ["AddTagsToStream", { StreamName: ID, Tags: MAP }],
      untag: ["RemoveTagsFromStream", { StreamName: ID, TagKeys: KEYS }],
      limits: { alphabet: WITH_PERCENT },
    }),
    pulumi: { "kinesis/stream:Stream": { id: "name" } },
  }),
];
