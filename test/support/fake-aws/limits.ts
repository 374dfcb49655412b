import type { Pairs } from "./service";
import type { Stored } from "./store";

/** Written from AWS's documents and on purpose not shared with src, so that each checks the other. */
export interface Limits {
  readonly maxTags: number;
  readonly keyLength: number;
  readonly valueLength: number;
  readonly characters: RegExp;
  /** Keys that can be neither set nor removed, and that do not count. */
  readonly reserved: RegExp;
  /** A service's further objection to a tag. */
  readonly objection?: (key: string, value: string, resource: Stored) => string | undefined;
}

export const BASELINE: Limits = {
  maxTags: 50,
  keyLength: 128,
  valueLength: 256,
  characters: /^[\p{L}\p{Z}\p{N}_.:/=+\-@]*$/u,
  reserved: /^aws:/i,
};

export const ANY_CHARACTERS = /^/;

function lengthOf(text: string) {
  return Array.from(text).length;
}

export function objectionTo(
  limits: Limits,
  resource: Stored,
  set: Pairs,
  remove: readonly string[],
) {
  const reserved = [...set.map(([key]) => key), ...remove].find((key) => limits.reserved.test(key));
  if (reserved !== undefined) return `The tag key '${reserved}' is reserved for internal use`;
  if (new Set(set.map(([key]) => key)).size < set.length) return "Duplicate tag keys";
  for (const [key, value] of set) {
    if (key === "" || lengthOf(key) > limits.keyLength) return "A tag key has an invalid length";
    if (lengthOf(value) > limits.valueLength) return `The value of the tag '${key}' is too long`;
    if (!limits.characters.test(key + value)) return `The tag '${key}' has invalid characters`;
    const objection = limits.objection?.(key, value, resource);
    if (objection) return objection;
  }
  return undefined;
}

export function exceedsCount(limits: Limits, tags: ReadonlyMap<string, string>) {
  return [...tags.keys()].filter((key) => !limits.reserved.test(key)).length > limits.maxTags;
}
