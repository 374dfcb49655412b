import { kindNamed } from "../kinds";
import type { Change } from "../rules/types";
import type { Tags } from "../tags";
import { isOtherSpelling } from "./spellings";

// Additions come before removals. That fails where an undo spans runs that each stayed within the
// limit of 50 tags, such as one that removed `old` and a later one that added `new`.

/** Whether the additions, made before any removal, would pass the kind's limit on tags. */
export function lacksRoom(kindName: string, tags: Tags, changes: readonly Change[]): boolean {
  const kind = kindNamed(kindName);
  const counted = [...tags.keys()].filter((key) => !kind.limits.isReserved(key));
  // `retag` adds and removes in one call.
  return !kind.retag && counted.length + additionsIn(changes) > kind.limits.maxTags;
}

/**
 * Splits the changes into steps that can be written one after another, with those that make room
 * first. The changes of a rename stay in one step, so its value is always on the resource.
 */
export function roomFirst(changes: readonly Change[]): Change[][] {
  let steps: Change[][] = [];
  for (const change of changes) {
    const linked = steps.filter((step) => step.some((other) => areLinked(change, other)));
    steps = [...steps.filter((step) => !linked.includes(step)), [...linked.flat(), change]];
  }
  const grows = (step: Change[]): number =>
    Number(additionsIn(step) > step.filter(({ newValue }) => newValue === null).length);
  return steps.sort((a, b) => grows(a) - grows(b) || additionsIn(a) - additionsIn(b));
}

function areLinked(a: Change, b: Change): boolean {
  const needs = (one: Change, other: Change): boolean => one.needs?.includes(other.key) ?? false;
  return needs(a, b) || needs(b, a) || isOtherSpelling(a.key, b.key);
}

function additionsIn(changes: readonly Change[]): number {
  return changes.filter(({ oldValue }) => oldValue === null).length;
}
