// Events as EventBridge and SQS deliver them.

const ENVELOPE = { version: "0", id: "event", account: "111122223333", region: "us-east-1" };

export const SCHEDULED = { ...ENVELOPE, source: "aws.events", "detail-type": "Scheduled Event" };

export function tagChange(arn: string, more = {}) {
  return {
    ...ENVELOPE,
    source: "aws.tag",
    "detail-type": "Tag Change on Resource",
    resources: [arn],
    detail: { service: arn.split(":")[2], "changed-tag-keys": ["env"], tags: { env: "stale" } },
    ...more,
  };
}

export function apiCall(record: { eventSource: string; awsRegion: string }, more = {}) {
  return {
    ...ENVELOPE,
    region: record.awsRegion,
    source: `aws.${record.eventSource.split(".")[0]}`,
    "detail-type": "AWS API Call via CloudTrail",
    resources: [],
    detail: record,
    ...more,
  };
}

/** A message for each entry, with its key as the id. */
export function batch(events: Record<string, unknown>, receives = 1) {
  return {
    Records: Object.entries(events).map(([messageId, event]) => ({
      messageId,
      eventSource: "aws:sqs",
      attributes: { ApproximateReceiveCount: String(receives) },
      body: typeof event === "string" ? event : JSON.stringify(event),
    })),
  };
}
