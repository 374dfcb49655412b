import { GLOBAL } from "../../aws/calls/scope";
import type { CreateEvent } from "../../kinds/machinery/kind";
import { remembered } from "../../lists";
import type { FoundResource } from "../../scan/inventory";
import { callerOf, type Caller, type IsPerson } from "./identity";
import { isCallOf, namesIn, type TrailRecord } from "./record";

const MINUTE = 60_000;
export const HISTORY_DAYS = 90;
const HISTORY = HISTORY_DAYS * 24 * 60 * MINUTE;
/** A database counts as created only once it is ready, which after a restore can take hours. */
const LONGEST_BEFORE = 6 * 60 * MINUTE;
const LONGEST_AFTER = 5 * MINUTE;
/** Events reach the history in five minutes on average, with no guarantee. */
const LONGEST_DELAY = 20 * MINUTE;

/**
 * How surely an event's name for a resource means this one. A `generated` id is never reused; a
 * `chosen` name can be; a `loose` one, in another case or merely mentioned, can be another's.
 */
type Naming = "generated" | "chosen" | "loose";

/**
 * One resource, and the best of the create events seen for it. Names are reused, so that is the one
 * nearest to its creation, or where that time is not known, the latest.
 */
export class Candidate {
  /** The times between which a better event could still lie. */
  from: number;
  readonly until: number;
  caller: Caller | undefined;
  /** Why not all of those times could be searched. */
  problem: string | undefined;
  private readonly createdAt: number | undefined;
  private distance = Infinity;

  constructor(
    readonly resource: FoundResource,
    readonly events: readonly CreateEvent[],
    private readonly now: number,
  ) {
    const time = Date.parse(resource.createdAt ?? "");
    this.createdAt = Number.isNaN(time) ? undefined : time;
    this.from = Math.max(now - HISTORY, (this.createdAt ?? -Infinity) - LONGEST_BEFORE);
    this.until = (this.createdAt ?? now) + LONGEST_AFTER;
  }

  get isTooOld(): boolean {
    return (this.createdAt ?? this.now) < this.now - HISTORY;
  }

  get eventMayBeLate(): boolean {
    return this.createdAt !== undefined && this.createdAt > this.now - LONGEST_DELAY;
  }

  consider(event: CreateEvent, time: number, caller: Caller, naming: Naming): void {
    const { createdAt } = this;
    if (naming !== "generated" && (time < this.from || time > this.until)) return;
    if (naming === "loose" && createdAt === undefined) return;
    if (createdAt === undefined && event.repeatable) {
      const agrees = !this.caller || JSON.stringify(this.caller) === JSON.stringify(caller);
      this.caller = agrees ? caller : severalCallers(event);
      return;
    }
    const distance = Math.abs((createdAt ?? this.until) - time);
    if (distance >= this.distance) return;
    this.distance = distance;
    this.caller = caller;
    this.from = Math.max(this.from, (createdAt ?? this.until) - distance);
  }
}

function severalCallers({ name }: CreateEvent): Caller {
  return { unknown: `${name} also succeeds on what exists, and several callers have sent it` };
}

function exactNaming({ requestParameters }: TrailRecord, event: CreateEvent, id: string): Naming {
  const request = JSON.stringify(requestParameters ?? null).toLowerCase();
  const isAskedFor = request.includes(id.toLowerCase().replace(/.*[/:]/, ""));
  return isAskedFor || event.repeatable ? "chosen" : "generated";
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
          const { id, arn, region } = candidate.resource;
          if (region !== record.awsRegion && region !== GLOBAL && !arn.includes(":::")) continue;
          const isExact = created.length > 0 && (name === id || name === arn);
          const naming = isExact ? exactNaming(record, event, id) : "loose";
          candidate.consider(event, Date.parse(record.eventTime), caller, naming);
        }
      }
    }
  };
}
