import type * as Sdk from "@aws-sdk/client-sqs";
import { defineKind, defineService, ID, KEYS, MAP } from "./machinery/declare";

const sqs = defineService({
  names: ["sqs"],
  load: () => require("@aws-sdk/client-sqs") as typeof Sdk,
  // A queue's URL can come from a saved plan, and must not decide where signed requests go.
  clientOptions: () => ({ useQueueUrlAsEndpoint: false }),
  rate: { perSecond: 30 },
  gone: /^(QueueDoesNotExist|AWS\.SimpleQueueService\.NonExistentQueue):/,
});

export default [
  defineKind({
    name: "sqs-queues",
    description: "SQS queues",
    // Without MaxResults, SQS cuts the list off and gives no token.
    list: sqs.list("ListQueues", { MaxResults: 1000 }, "QueueUrls", "NextToken"),
    id: ({ ".": url }) => url.split("/").at(-1),
    arn: "sqs:{region}:{account}:{id}",
    keyElements: { QueueName: ID },
    more: ({ ".": url }) => ({ details: { url } }),
    resourceType: "sqs:queue",
    createEvents: { CreateQueue: "responseElements.queueUrl" },
    createIsRepeatable: true,
    creationTimes: {
      iamAction: "sqs:GetQueueAttributes",
      batch: 1,
      async read(aws, [queue]) {
        const { Attributes } = await aws.call(sqs, "GetQueueAttributes", {
          QueueUrl: queue?.details?.url,
          AttributeNames: ["CreatedTimestamp"],
        });
        return [[queue?.id, Number(Attributes?.CreatedTimestamp) * 1000]];
      },
    },
    tagging: sqs.tagging({
      read: ["ListQueueTags", { QueueUrl: "{url}" }, "Tags"],
      tag: ["TagQueue", { QueueUrl: "{url}", Tags: MAP }],
      untag: ["UntagQueue", { QueueUrl: "{url}", TagKeys: KEYS }],
    }),
    pulumi: { "sqs/queue:Queue": { id: "name" } },
  }),
];
