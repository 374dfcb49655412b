import { rethrowStop } from "../../aws/calls/aws-error";
import type { Connection } from "../../aws/calls/connection";
import { withScope, type Scope } from "../../aws/calls/scope";
import { kindNamed } from "../../kinds";
import type { Kind } from "../../kinds/machinery/kind";
import { groupBy, remembered } from "../../lists";
import type { FoundResource } from "../../scan/inventory";
import type { RunControl } from "../../scan/progress";
import { Candidate, HISTORY_DAYS, matcherOf } from "./candidates";
import { History } from "./history";
import type { Caller, IsPerson } from "./identity";
import { ownRegionOf, type TrailRecord } from "./record";

export type { TrailRecord };

/** `unknown`: there is nobody to find. `problem`: there may be, so the tag must be left alone. */
export type Creator = Caller | { readonly problem: string };

/** 30,000 events, which take five minutes at CloudTrail's rate. */
const MOST_PAGES = 600;

export interface CreatorOptions {
  readonly isPerson: IsPerson;
  /** Calls that are at hand. What they created is not looked up. */
  readonly createRecords?: readonly TrailRecord[];
  /** Per region. */
  readonly mostPages?: number;
  readonly kindNamed?: (name: string) => Pick<Kind, "createEvents">;
}

/** Who created each of the resources, by ARN. It throws only if the run is stopped. */
export async function findCreators(
  connection: Connection,
  resources: readonly FoundResource[],
  options: CreatorOptions,
  control?: RunControl,
): Promise<ReadonlyMap<string, Creator>> {
  const now = Date.now();
  const kindOf = options.kindNamed ?? kindNamed;
  const candidates = resources.map(
    (resource) => new Candidate(resource, kindOf(resource.kind).createEvents ?? [], now),
  );
  const match = matcherOf(candidates, options.isPerson);
  for (const record of options.createRecords ?? []) match(record);
  const sought = candidates.filter(({ caller, isTooOld }) => !caller && !isTooOld);
  await withScope(connection, control, (home) => search(home, sought, options)).catch(
    rethrowStop("The search for creators is unfinished; nothing was written."),
  );
  return new Map(candidates.map((candidate) => [candidate.resource.arn, creatorOf(candidate)]));
}

/** Kinds that share an event's name and region share its pages. */
async function search(
  home: Scope,
  candidates: readonly Candidate[],
  { isPerson, mostPages = MOST_PAGES }: CreatorOptions,
): Promise<void> {
  const wishes = candidates.flatMap((candidate) =>
    candidate.events.map((event) => {
      const aws = home.inRegion(ownRegionOf(event) ?? candidate.resource.region);
      return { aws, name: event.name, candidate };
    }),
  );
  const histories = new Map<string, History>();
  await Promise.all(
    groupBy(wishes, ({ aws, name }) => `${aws.region} ${name}`).map((group) => {
      const [{ aws, name }] = group;
      const history = remembered(
        histories,
        aws.region,
        () => new History(aws, isPerson, mostPages),
      );
      return history.search(name, [...new Set(group.map(({ candidate }) => candidate))]);
    }),
  );
}

function creatorOf({ problem, caller, events, isTooOld, eventMayBeLate }: Candidate): Creator {
  if (problem !== undefined) return { problem: `CloudTrail could not be searched: ${problem}` };
  if (caller) return caller;
  if (events.length === 0) return { unknown: "no create event is known for its kind" };
  const days = `${String(HISTORY_DAYS)} days`;
  if (isTooOld) return { unknown: `it is older than CloudTrail's ${days} of history` };
  if (eventMayBeLate)
    return { problem: "it is minutes old, and CloudTrail has no event for it yet" };
  return { unknown: `CloudTrail's ${days} of history hold no create event for it` };
}
