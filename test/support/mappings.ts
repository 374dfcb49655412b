import { KIND_NAMES } from "../../src/kinds";
import { parseMapping } from "../../src/mapping";
import type { Mapping } from "../../src/mapping/types";
import type { Change } from "../../src/rules/types";
import type { Tags } from "../../src/tags";

export function mappingOf(input: unknown): Mapping {
  return parseMapping(input, { kinds: KIND_NAMES });
}

/** The tags once the changes are made. */
export function applied(tags: Tags, changes: readonly Change[]): Map<string, string> {
  const after = new Map(tags);
  for (const { key, newValue } of changes) {
    if (newValue === null) after.delete(key);
    else after.set(key, newValue);
  }
  return after;
}
