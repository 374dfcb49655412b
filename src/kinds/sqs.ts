import { arnIn, arnPattern } from "./machinery/arn";
import { defineKind, oneByOne } from "./machinery/define-kind";
import { SQS } from "./machinery/services";
import { fromRecord, toRecord } from "./machinery/tag-shapes";

export const sqsQueues = defineKind({
  name: "sqs-queues",
  description: "SQS queues",
  arnPattern: arnPattern("sqs"),
  tagging: {
    service: SQS,
    iam: { read: ["ListQueueTags"], write: ["TagQueue", "UntagQueue"] },
    ...oneByOne({
      read: async (aws, { details }) =>
        fromRecord((await aws.call(SQS, "ListQueueTags", { QueueUrl: details?.url })).Tags),
      tag: (aws, { details }, tags) =>
        aws.call(SQS, "TagQueue", { QueueUrl: details?.url, Tags: toRecord(tags) }),
      untag: (aws, { details }, TagKeys) =>
        aws.call(SQS, "UntagQueue", { QueueUrl: details?.url, TagKeys }),
    }),
  },
  listActions: ["ListQueues"],
  // Without MaxResults, SQS cuts the list off and gives no token.
  pages: (aws) =>
    aws.pages(SQS, "ListQueues", { MaxResults: 1000 }, "NextToken", (page) => page.NextToken),
  items: (page) =>
    page.QueueUrls?.map((url) => ({ url, QueueName: url.slice(url.lastIndexOf("/") + 1) })),
  keyElements: ["QueueName"],
  identify: ({ QueueName: id, url }, aws) => ({ id, arn: arnIn(aws, "sqs", id), details: { url } }),
});
