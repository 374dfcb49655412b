import type * as Sdk from "@aws-sdk/client-cloudtrail";
import { hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import type { Service } from "../../aws/calls/service";
import { messageOf } from "../../errors";
import { plural } from "../../words";
import { matcherOf, type Candidate } from "./candidates";
import type { IsPerson } from "./identity";
import { parseRecord, type TrailRecord } from "./record";

const CLOUDTRAIL: Service<typeof Sdk> = {
  names: ["cloudtrail"],
  endpointId: "CLOUDTRAIL",
  iamPrefix: "cloudtrail",
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Loaded at the first call.
  load: () => require("@aws-sdk/client-cloudtrail") as typeof Sdk,
  client: "CloudTrailClient",
  rates: { LookupEvents: { perSecond: 2 } },
};

const PAGE_SIZE = 50;

/** One region's event history, of which a run reads at most `mostPages`. */
export class History {
  private pagesRead = 0;

  constructor(
    private readonly aws: Scope,
    private readonly isPerson: IsPerson,
    private readonly mostPages: number,
  ) {}

  /**
   * Shows the candidates the events of one name, newest first. It leaps over times at which none
   * of them was created, so a few old resources do not cost every page in between.
   */
  async search(eventName: string, candidates: readonly Candidate[]): Promise<void> {
    const match = matcherOf(candidates, this.isPerson);
    let open = candidates;
    let input = queryFor(eventName, open);
    try {
      while (open.length > 0) {
        const { Events = [], NextToken } = await this.page(input);
        for (const { CloudTrailEvent = "", Resources = [] } of Events) {
          const mentioned = Resources.flatMap(({ ResourceName }) => ResourceName ?? []);
          match(recordOf(CloudTrailEvent), mentioned);
        }
        if (!NextToken) return;
        const reached = Math.min(...Events.map(({ EventTime }) => Number(EventTime ?? Infinity)));
        open = open.filter(({ from }) => from <= reached);
        const canLeap = Number.isFinite(reached) && open.every(({ until }) => until < reached);
        input = canLeap ? queryFor(eventName, open) : { ...input, NextToken };
      }
    } catch (error) {
      if (hasFault(error, "stopped")) throw error;
      for (const candidate of open)
        candidate.problem ??= `CloudTrail could not be searched: ${messageOf(error)}`;
    }
  }

  private page(input: Sdk.LookupEventsCommandInput): Promise<Sdk.LookupEventsCommandOutput> {
    if (this.pagesRead++ < this.mostPages) return this.aws.call(CLOUDTRAIL, "LookupEvents", input);
    throw new Error(
      `a run reads at most ${plural(this.mostPages, "page")} of events in a region. ` +
        "Apply what was found and run again, or manage fewer kinds at a time",
    );
  }
}

function queryFor(eventName: string, open: readonly Candidate[]): Sdk.LookupEventsCommandInput {
  return {
    LookupAttributes: [{ AttributeKey: "EventName", AttributeValue: eventName }],
    StartTime: new Date(open.reduce((time, { from }) => Math.min(time, from), Infinity)),
    EndTime: new Date(open.reduce((time, { until }) => Math.max(time, until), 0)),
    MaxResults: PAGE_SIZE,
  };
}

/** An event that cannot be read may be the one sought, so it ends the search. */
function recordOf(json: string): TrailRecord {
  const record = parseRecord(JSON.parse(json));
  if (!record) throw new Error("it gave an event without a source, name, time or region");
  return record;
}
