import { hash } from "node:crypto";
import { awsJson } from "../protocols/json";
import { CREATED_SECONDS, many, Refusal, type Action, type Service } from "../service";
import { pairsOfMap, tagActions } from "./tag-actions";

const KIND = "sqs-queues";

const nameIn = (url: string) => url.replace(/.*\//, "");
const { read, tag, untag } = tagActions("QueueUrl", (cx, url) => cx.get(KIND, nameIn(url)));
const byUrl = (action: Action): Action => ({ ...action, names: (input) => nameIn(input.QueueUrl) });

export const sqs: Service = {
  name: "sqs",
  protocol: awsJson("1.0"),
  errors: { throttled: [400, "RequestThrottled"], invalid: [400, "InvalidParameterValue"] },
  taggingIam: { tag: ["TagQueue"], untag: ["UntagQueue"] },
  kinds: {
    [KIND]: {
      arn: ({ region, account, id }) => `sqs:${region}:${account}:${id}`,
      gone: () =>
        new Refusal([400, "QueueDoesNotExist"], "The specified queue does not exist.", {
          "x-amzn-query-error": "AWS.SimpleQueueService.NonExistentQueue;Sender",
        }),
    },
  },
  actions: {
    ListQueues: {
      run(cx) {
        const { items, next } = cx.page(KIND, {
          token: "NextToken",
          size: "MaxResults",
          max: 1000,
        });
        // The SDK sends a queue's calls to the host in its URL, so that must be the fake.
        const { origin } = cx.serving.request;
        const urls = items.map(({ id }) => `${origin}/${cx.account}/${id}`);
        // Without MaxResults the list is cut short, and nothing says so.
        return {
          QueueUrls: urls.length > 0 ? urls : undefined,
          NextToken: cx.input.MaxResults && next,
        };
      },
    },
    GetQueueAttributes: byUrl(
      read(({ extra }) => ({ Attributes: { CreatedTimestamp: `${CREATED_SECONDS}`, ...extra } })),
    ),
    GetQueueUrl: {
      run: (cx) => ({
        QueueUrl: `${cx.serving.request.origin}/${cx.account}/${cx.get(KIND, cx.input.QueueName).id}`,
      }),
    },
    // Tests read what was sent from the recorded calls.
    SendMessageBatch: byUrl({
      iam: "SendMessage",
      run(cx) {
        if (cx.input.Entries.length > 10) throw cx.invalid("Too many entries in the batch");
        const Successful = cx.input.Entries.map(({ Id, MessageBody }) => ({
          ...{ Id, MessageId: Id },
          MD5OfMessageBody: hash("md5", MessageBody),
        }));
        return { Successful, Failed: [] };
      },
    }),
    ListQueueTags: byUrl(
      read(({ tags }) => (tags.size > 0 ? { Tags: Object.fromEntries(tags) } : {})),
    ),
    TagQueue: byUrl(tag((input) => pairsOfMap(input.Tags))),
    UntagQueue: byUrl(untag((input) => many(input.TagKeys))),
  },
};
