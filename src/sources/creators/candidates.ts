import { GLOBAL } from "../../aws/calls/scope";
import type { CreateEvent } from "../../kinds/machinery/kind";
import { remembered } from "../../lists";
import type { FoundResource } from "../../scan/inventory";
import { callerOf, type Caller, type IsPerson } from "./identity";
import { isCallOf, namesIn, valuesAt, type TrailRecord } from "./record";

const MINUTE = 60_000;
export const HISTORY_DAYS = 90;
const HISTORY = HISTORY_DAYS * 24 * 60 * MINUTE;
/** A database counts as created only once it is ready, which after a restore can take hours. */
const LONGEST_BEFORE = 6 * 60 * MINUTE;
const LONGEST_AFTER = 5 * MINUTE;
/** Events reach the history in five minutes on average, with no guarantee. */
const LONGEST_DELAY = 20 * MINUTE;
/** The most that AWS's clocks put between a call and the creation time of what it creates at once. */
const SAME_MOMENT = 10_000;

/**
 * How surely an event means that the call created this resource.
 *
 * - `generated`: it gives an id that is never reused.
 * - `chosen`: it gives a name that an earlier resource may have had.
 * - `loose`: it gives the name in another case, or merely mentions it.
 * - `repeatable`: the call also succeeds on a resource that exists.
 */
type Evidence = "generated" | "chosen" | "loose" | "repeatable";

/**
 * One resource, and the best of the create events seen for it. Names are reused, so that is the one
 * nearest to its creation, or where that time is not known, the latest.
 */
export class Candidate {
  caller: Caller | undefined;
  /** Why the search for its creator is incomplete. */
  problem: string | undefined;
  private createdAt: number | undefined;
  /** From the best event so far to the creation. */
  private distance = Infinity;

  constructor(
    readonly resource: FoundResource,
    readonly events: readonly CreateEvent[],
    private readonly now: number,
  ) {
    this.date(Date.parse(resource.createdAt ?? ""));
  }

  /** Sets its creation time, unless `time` is NaN. */
  date(time: number): void {
    if (!Number.isNaN(time)) this.createdAt = time;
  }

  /** With `until`, the times between which a better event could still lie. */
  get from(): number {
    const longest = this.createdAt === undefined ? HISTORY : LONGEST_BEFORE;
    const earliest = (this.createdAt ?? this.until) - Math.min(longest, this.distance);
    return Math.max(this.now - HISTORY, earliest);
  }

  get until(): number {
    return (this.createdAt ?? this.now) + LONGEST_AFTER;
  }

  get isTooOld(): boolean {
    return (this.createdAt ?? this.now) < this.now - HISTORY;
  }

  /** Whether any event could tell the call that created it from one that was repeated. */
  get canBeTold(): boolean {
    return this.createdAt !== undefined || this.events.some((it) => it.repeatable !== true);
  }

  /** An earlier event may be that of a deleted resource of the same name. */
  get eventMayBeLate(): boolean {
    return (this.createdAt ?? 0) > this.now - LONGEST_DELAY && this.distance > SAME_MOMENT;
  }

  consider(time: number, caller: Caller, evidence: Evidence): void {
    const { createdAt } = this;
    const distance = evidence === "generated" ? 0 : Math.abs((createdAt ?? this.until) - time);
    if (evidence !== "generated" && (time < this.from || time > this.until)) return;
    if (evidence === "loose" && createdAt === undefined) return;
    if (evidence === "repeatable" && (createdAt === undefined || distance > SAME_MOMENT)) return;
    if (distance >= this.distance) return;
    this.distance = distance;
    this.caller = caller;
  }
}

/** `undefined` if the record shows that the call changed a resource that existed. */
function evidenceOf(
  record: TrailRecord,
  { repeatable }: CreateEvent,
  { id, arn }: FoundResource,
  name: string | undefined,
): Evidence | undefined {
  const [version] = typeof repeatable === "object" ? valuesAt(record, repeatable.version) : [];
  if (version !== undefined && Number(version) !== 1) return undefined;
  if (repeatable && version === undefined) return "repeatable";
  if (name !== id && name !== arn) return "loose";
  const request = JSON.stringify(record.requestParameters ?? null).toLowerCase();
  return request.includes(id.toLowerCase().replace(/.*[/:]/, "")) ? "chosen" : "generated";
}

/** Gives a function that shows a record to those candidates that it names. */
export function matcherOf(
  candidates: readonly Candidate[],
  isPerson: IsPerson,
): (record: TrailRecord, mentioned?: readonly string[]) => void {
  const byEvent = new Map<CreateEvent, Map<string, Candidate[]>>();
  for (const candidate of candidates) {
    for (const event of candidate.events) {
      const byName = remembered(byEvent, event, () => new Map<string, Candidate[]>());
      for (const name of [candidate.resource.id, candidate.resource.arn])
        remembered(byName, name.toLowerCase(), () => []).push(candidate);
    }
  }
  return (record, mentioned = []) => {
    if (record.errorCode !== undefined) return;
    const caller = callerOf(record.userIdentity, isPerson);
    for (const [event, byName] of byEvent) {
      if (!isCallOf(record, event)) continue;
      const created = namesIn(record, event);
      // CloudTrail drops a response of over 100 KB, but still lists the resources that it mentions.
      for (const name of created.length > 0 ? created : mentioned) {
        for (const candidate of byName.get(name.toLowerCase()) ?? []) {
          const { resource } = candidate;
          const { arn, region } = resource;
          if (region !== record.awsRegion && region !== GLOBAL && !arn.includes(":::")) continue;
          const evidence = evidenceOf(
            record,
            event,
            resource,
            created.length > 0 ? name : undefined,
          );
          if (evidence) candidate.consider(Date.parse(record.eventTime), caller, evidence);
        }
      }
    }
  };
}
