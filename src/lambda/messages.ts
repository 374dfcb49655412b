import { z } from "zod";
import { parseRecord, type TrailRecord } from "../sources/creators/record";

export const TAG_CHANGE = "Tag Change on Resource";
export const API_CALL = "AWS API Call via CloudTrail";
const SCHEDULED = "Scheduled Event";

/** What an event says about where to look. Nothing else in it is believed, but who made a call. */
export type Hint =
  /** `account` is set in the messages that the function sends for an organization. */
  | { readonly type: "schedule"; readonly account?: string }
  | {
      readonly type: "tags";
      readonly account?: string;
      readonly region?: string;
      readonly arns: readonly string[];
    }
  | { readonly type: "call"; readonly account?: string; readonly record: TrailRecord }
  | { readonly type: "ignored"; readonly reason: string };

export interface Message {
  /** The queue's id for it, or else the event's own. */
  readonly id: string | undefined;
  readonly queued?: { readonly id: string; readonly receives: number; readonly queueArn?: string };
  readonly hint: Hint;
}

const text = z.string().optional().catch(undefined);

const batchSchema = z.object({ Records: z.array(z.unknown()) });

const queuedSchema = z.object({
  messageId: z.string().min(1),
  body: z.string().catch(""),
  eventSourceARN: text,
  attributes: z.object({ ApproximateReceiveCount: z.coerce.number() }).optional().catch(undefined),
});

const eventSchema = z.object({
  "detail-type": z.string(),
  id: text,
  account: text,
  region: text,
  resources: z.array(z.string()).catch([]),
  detail: z.record(z.string(), z.unknown()).catch({}),
});

/** It never throws: what cannot be read is a message to ignore. */
export function messagesOf(input: unknown): Message[] {
  const batch = batchSchema.safeParse(input).data;
  if (!batch) return [{ id: eventSchema.safeParse(input).data?.id, hint: hintOf(input) }];
  return batch.Records.map((entry) => {
    const record = queuedSchema.safeParse(entry).data;
    if (!record) return { id: undefined, hint: ignored("it is not a message of an SQS queue") };
    const { messageId: id, body, attributes, eventSourceARN: queueArn } = record;
    const receives = attributes?.ApproximateReceiveCount ?? 1;
    return { id, queued: { id, receives, queueArn }, hint: hintOf(fromJson(body)) };
  });
}

/** The body of a message that starts a full run in one account of the organization. */
export function scheduleFor(accountId: string): string {
  return JSON.stringify({ "detail-type": SCHEDULED, detail: { tagPolicyAccount: accountId } });
}

function hintOf(input: unknown): Hint {
  const event = eventSchema.safeParse(input).data;
  if (!event) return ignored("it is not an EventBridge event");
  const { "detail-type": type, region, resources: arns, detail } = event;
  if (type === SCHEDULED) return { type: "schedule", account: text.parse(detail.tagPolicyAccount) };
  if (type === TAG_CHANGE) {
    return arns.length > 0
      ? { type: "tags", account: event.account, region, arns }
      : ignored("it names no resource");
  }
  if (type !== API_CALL) return ignored(`its type is ${JSON.stringify(type)}`);
  const record = parseRecord(detail);
  if (!record) return ignored("its detail is not a CloudTrail record");
  if (record.errorCode !== undefined) return ignored(`the call failed with ${record.errorCode}`);
  return { type: "call", account: event.account ?? text.parse(detail.recipientAccountId), record };
}

function fromJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

function ignored(reason: string): Hint {
  return { type: "ignored", reason };
}
