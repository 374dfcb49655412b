import { groupBy, remembered } from "../lists";
import { policyTagFor } from "../mapping/compliance";
import { quotePattern } from "../mapping/pattern";
import { editsOf } from "../plan/changes";
import { isLikelyPlaceholder } from "../placeholders";
import { distinct } from "../words";
import { Existing, isReserved } from "./existing";
import { ownerReason } from "./hands-off";
import { meaningOf } from "./nature";
import { byUse, countUp, foldCase } from "./spelling";
import type { Preferences } from "./tag";
import type { Doubt, Resource, Usage } from "./types";
import { ALLOCATION_TAGS } from "./vocabulary";

const MOST_PLACEHOLDERS = 100;
/** No team is called this, but it is a real answer in a tag such as `backup`. */
const ALSO_AN_ANSWER = /^(none|n.?a\.?|not.?applicable|-)$/i;
/** One pattern covers every variable that a template left unfilled. */
const VARIABLE = /\$\{.*\}/;

export interface Placeholders {
  /** The mapping with them. */
  readonly existing: Existing;
  readonly placeholders: readonly Usage[];
  readonly doubts: readonly Doubt[];
}

/** Adds the placeholders in use, unless that changes what the mapping already decides. */
export function withPlaceholders(
  resources: readonly Resource[],
  preferences: Preferences,
): Placeholders {
  const { existing } = preferences;
  const placeholders = placeholdersIn(resources, preferences);
  if (placeholders.length === 0) return { existing, placeholders, doubts: [] };

  const { mapping, sources } = existing.rules;
  const patterns = groupBy(placeholders, ({ text }) => foldCase(text)).map(([{ text }]) =>
    VARIABLE.test(text) ? `.*${VARIABLE.source}.*` : quotePattern(text),
  );
  const all = distinct([...(mapping.placeholders ?? []), ...patterns]);
  const extended = new Existing({ ...mapping, placeholders: all }, sources);
  const keepsDecisions = (resource: Resource): boolean => {
    const before = existing.decidedFor(resource);
    if (before.length === 0) return true;
    const after = extended.decidedFor(resource);
    return (
      editsOf(before) === editsOf(after.filter(({ key }) => before.some((it) => it.key === key)))
    );
  };
  if (resources.every(keepsDecisions)) return { existing: extended, placeholders, doubts: [] };
  const reason = "listing it would change what a rule of the mapping writes";
  const doubts = placeholders.map((spelling) => ({ key: "placeholders", spelling, reason }));
  return { existing, placeholders: [], doubts };
}

function placeholdersIn(
  resources: readonly Resource[],
  { existing, askedFor, policy }: Preferences,
): Usage[] {
  const valuesByKey = new Map<string, Map<string, number>>();
  for (const { tags } of resources) {
    for (const [key, value] of tags) {
      if (!isLikelyPlaceholder(value) || !existing.rules.isReal(key, value)) continue;
      countUp(
        remembered(valuesByKey, key, () => new Map<string, number>()),
        value,
      );
    }
  }
  const counts = new Map<string, number>();
  // The list holds for every tag, so a value that is meant in one managed tag must stay off it.
  const meant = new Set<string>();
  for (const [key, values] of valuesByKey) {
    if (isReserved(key) || ownerReason(key)) continue;
    const prescribed = policy && policyTagFor(policy, key);
    const known = [...existing.valuesOf(key), ...(prescribed?.values ?? [])].map(foldCase);
    const isManaged =
      prescribed !== undefined || [...askedFor, ...existing.rules.managedTags].includes(key);
    for (const [value, count] of values) {
      const isAnswer = ALSO_AN_ANSWER.test(value) && !ALLOCATION_TAGS.has(meaningOf(key));
      if (known.includes(foldCase(value)) || (isAnswer && isManaged)) meant.add(foldCase(value));
      else if (!isAnswer) countUp(counts, value, count);
    }
  }
  return Array.from(counts, ([text, count]) => ({ text, count }))
    .filter(({ text }) => !meant.has(foldCase(text)))
    .sort(byUse)
    .slice(0, MOST_PLACEHOLDERS);
}
