import { awsJson } from "../protocols/json";
import { Refusal, type Service } from "../service";
import type { FakeAws, Input, ServiceName } from "../types";

/** Not a resource, but stored as one, so that it belongs to an account and a region. */
const EVENTS = "cloudtrail-events";
const HISTORY_MS = 90 * 24 * 3_600_000;

let recorded = 0;

/** Puts a CloudTrail record into the event history. `mentioned` fills its `Resources`. */
export function recordCall(aws: FakeAws, record: Input, mentioned: readonly string[] = []) {
  const id = `event-${++recorded}`;
  aws.add({ kind: EVENTS, id, region: record.awsRegion, extra: { record, mentioned } });
}

export const cloudtrail: Service = {
  name: "cloudtrail" as ServiceName,
  protocol: awsJson("1.1"),
  kinds: {
    [EVENTS]: {
      arn: ({ region, account, id }) => `cloudtrail:${region}:${account}:event/${id}`,
      unindexed: true,
      gone: (name) => new Refusal([400, "ResourceNotFoundException"], name),
    },
  },
  actions: {
    LookupEvents: {
      rate: { perSecond: 2 },
      run(cx) {
        const { LookupAttributes = [], StartTime = 0, EndTime = Infinity, NextToken } = cx.input;
        const [filter] = cx.batch<Input>("LookupAttributes", LookupAttributes, 1);
        if (filter?.AttributeKey !== "EventName") throw new Error("Only EventName is modelled");
        if (StartTime > EndTime) throw new Refusal([400, "InvalidTimeRangeException"], "Bad range");
        // A token is good only with the parameters that it was issued for.
        const query = JSON.stringify([filter, StartTime, EndTime]);
        const [position = "page-0-0", issuedFor = query] = NextToken?.split("|") ?? [];
        if (issuedFor !== query) throw new Refusal([400, "InvalidNextTokenException"], "Bad token");

        const earliest = Math.max(StartTime, (Date.now() - HISTORY_MS) / 1000);
        const events = cx
          .all(EVENTS)
          .map(({ id, extra }) => {
            const { record, mentioned } = extra as Input;
            return { id, record, mentioned, time: Date.parse(record.eventTime) / 1000 };
          })
          .filter(({ record }) => record.eventName === filter.AttributeValue)
          .filter(({ time }) => time >= earliest && time <= EndTime)
          .sort((a, b) => b.time - a.time);
        const paging = { token: "NextToken", size: "MaxResults", max: 50 };
        const { items, next } = cx.pageOfLists([events], paging, undefined, position);
        return {
          Events: items.map(({ id, record, mentioned, time }) => ({
            EventId: id,
            EventName: record.eventName,
            EventSource: record.eventSource,
            EventTime: time,
            Resources: mentioned.map((ResourceName: string) => ({ ResourceName })),
            CloudTrailEvent: JSON.stringify(record),
          })),
          NextToken: next && `${next}|${query}`,
        };
      },
    },
  },
};
