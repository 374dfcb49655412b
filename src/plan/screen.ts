import type { TagLimits } from "../kinds/machinery/kind";
import type { Target } from "../resources";
import type { Change } from "../rules/types";
import type { Tags } from "../tags";

export interface Refused {
  readonly change: Change;
  readonly reason: string;
}

export interface Screened {
  readonly allowed: Change[];
  readonly refused: Refused[];
}

/** Splits changes into those that AWS would take and those that it would refuse. Pure. */
export function screenChanges(
  limits: TagLimits,
  tags: Tags,
  changes: readonly Change[],
  target?: Target,
): Screened {
  let room = limits.maxTags - [...tags.keys()].filter((key) => !limits.isReserved(key)).length;
  const full = `the resource would have more than ${String(limits.maxTags)} tags`;
  // Removals make no room: they are written last, so that a crash in between loses nothing.
  const ownRefusal = ({ key, oldValue, newValue }: Change): string | undefined => {
    if (newValue === null) return limits.isReserved(key) ? "the key is reserved by AWS" : undefined;
    const refusal = limits.refusal(key, newValue, target);
    return refusal ?? (oldValue === null && room-- <= 0 ? full : undefined);
  };
  const reasons = new Map(changes.map((change) => [change.key, ownRefusal(change)]));
  const screened: Screened = { allowed: [], refused: [] };
  for (const change of changes) {
    const reason =
      reasons.get(change.key) ?? whyKept(change, (key) => reasons.get(key) !== undefined);
    if (reason === undefined) screened.allowed.push(change);
    else screened.refused.push({ change, reason });
  }
  return screened;
}

/** Why a removal must wait: its tag is the source of a change that is not being written. */
export function whyKept(change: Change, isUnwritten: (key: string) => boolean): string | undefined {
  const key = change.needs?.find(isUnwritten);
  return key === undefined
    ? undefined
    : `it is the source of ${JSON.stringify(key)}, which was not written`;
}
