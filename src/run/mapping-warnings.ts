import { KIND_NAMES, kindNamed } from "../kinds";
import { ignoredSanity } from "../mapping/overlap";
import type { Mapping } from "../mapping/types";
import { type Finding, lintMapping } from "../rules";
import type { Sources } from "../rules/types";
import { plural } from "../words";

const MAX_IN_PLAN = 3;

/** What `check` finds in a mapping for these kinds, but for its examples. */
export function findingsOn(
  mapping: Mapping,
  kinds: readonly string[],
  sources: Sources,
): Finding[] {
  return lintMapping(mapping, {
    kinds,
    knownKinds: KIND_NAMES,
    policy: sources.policy,
    tables: sources.tables,
    parentKindsOf(kind) {
      const { parentKinds = [], optInParentKinds = [] } = kindNamed(kind);
      return [...parentKinds, ...optInParentKinds];
    },
    hasKeyElements: (kind) => kindNamed(kind).keyElements.length > 0,
    resourceTypeOf: (kind) => kindNamed(kind).resourceType,
    refusal(kind, key, value) {
      const { limits } = kindNamed(kind);
      return limits.isReserved(key) ? "the key is reserved" : limits.refusal(key, value);
    },
  });
}

/** The first of `check`'s errors and warnings, for those who never run it. */
export function mappingWarnings(mapping: Mapping, kinds: readonly string[]): string[] {
  // Loading the mapping has warned of these, and the plan tells of owned keys as they come up.
  const told = new Set(ignoredSanity(mapping).map(({ message }) => message));
  const warnings = findingsOn({ ...mapping, examples: [] }, kinds, {})
    .filter(
      ({ level, message, ofOwnedKey }) => level !== "notice" && !ofOwnedKey && !told.has(message),
    )
    .map(({ path, message }) => `Mapping warning: ${path}: ${message}`);
  const rest = warnings.length - MAX_IN_PLAN;
  if (rest <= 0) return warnings;
  const more = `${plural(rest, "more mapping warning")}: tag-policy check lists them all.`;
  return [...warnings.slice(0, MAX_IN_PLAN), more];
}
