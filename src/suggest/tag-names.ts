import type { Tags } from "../tags";
import { groupSpellings } from "./groups";
import { addTo, countUp, expand, foldCase, isIdentifier, wordsOf } from "./spelling";
import type { Doubt, Group, Variant } from "./types";
import { ALLOCATION_TAGS, ENVIRONMENT_WORDS, KEY_WORDS } from "./vocabulary";

/** The resources that have each tag. */
export type Holders = ReadonlyMap<string, readonly Tags[]>;

/** Tags that describe one resource, however often their values repeat. */
const IDENTIFYING =
  /^(host|resource|instance|bucket)?name$|^(uu)?id$|(description|comment|notes?|arn|date|time|timestamp|createdat|updatedat|createdon|expires|expiry|version|commit|sha|hash)$/;
/** Tags that software sets and reads back, so that respelling them would break it. */
const MACHINE_OWNED =
  /^(elasticbeanstalk|eks|ecs|lambda|rds|sagemaker|cloudformation|pulumi|aws-cdk):|kubernetes\.io\/|k8s\.(io|aws)\/|^karpenter\.|^KubernetesCluster$|^Patch ?Group$/;
const DATE = /^\d{4}-\d\d-\d\d/;
const FLAG = /^(true|false|yes|no|on|off|enabled|disabled|\d)$/;
const MOST_TWINS = 100;
const MOST_CATEGORIES = 2000;

export function holdersOf(resources: readonly Tags[]): Holders {
  const holders = new Map<string, Tags[]>();
  for (const tags of resources) for (const key of tags.keys()) addTo(holders, key, tags);
  return holders;
}

/** A tag name's meaning: `environment` for `Env` and `stage`. */
export function meaningOf(key: string): string {
  return expand(wordsOf(key), KEY_WORDS);
}

export function isMachineOwned(key: string): boolean {
  return MACHINE_OWNED.test(key);
}

/** Names that look alike are one tag only if their values say so too. */
export function groupTagNames(
  holders: Holders,
  pinned: ReadonlySet<string>,
): { groups: Group[]; doubts: Doubt[] } {
  const counts = new Map([...holders].map(([key, resources]) => [key, resources.length]));
  const alike = groupSpellings(counts, { thesaurus: KEY_WORDS, pinned, corroborated: true });
  const doubts = [...alike.doubts];
  const groups = alike.groups.flatMap((group) => splitByValues(group, holders, doubts));
  return { groups, doubts };
}

/** Tags that hold the same values and never meet, as `tier` and `env` may: perhaps they are one. */
export function twinsAmong(groups: readonly Group[], holders: Holders): Doubt[] {
  const tags = groups
    .slice(0, MOST_TWINS)
    .map(({ text, count }) => ({ usage: { text, count }, values: valuesOf(text, holders) }));
  return tags.flatMap(({ usage: spelling, values }, rank) => {
    const twin = tags.slice(0, rank).find((other) => {
      const shared = [...values].filter(([value]) => other.values.has(value) && !FLAG.test(value));
      const uses = shared.reduce((sum, [, count]) => sum + count, 0);
      if (shared.length < 2 || uses < spelling.count * 0.8) return false;
      return !holders.get(spelling.text)?.some((both) => both.has(other.usage.text));
    });
    return twin ? [{ spelling, resembles: twin.usage, reason: "they hold the same values" }] : [];
  });
}

function splitByValues(group: Group, holders: Holders, doubts: Doubt[]): Group[] {
  // A name that was asked for may be on no resource yet.
  const anchor = group.count > 0 ? group : group.variants[0];
  if (!anchor || group.variants.length === 0) return [group];
  const known = new Set(valuesOf(anchor.text, holders).keys());
  const refused = new Map<string, string>();
  for (const variant of group.variants.filter((other) => other !== anchor)) {
    const values = valuesOf(variant.text, holders);
    const reason = clash(variant.text, anchor.text, holders) ?? strangeness(variant, values, known);
    if (reason) refused.set(foldCase(variant.text), reason);
    else for (const value of values.keys()) known.add(value);
  }
  // One pattern matches a name in every letter case, so those are refused together.
  const reasonAgainst = (variant: Variant): string | undefined =>
    refused.get(foldCase(variant.text));
  const variants = group.variants
    .filter((variant) => !reasonAgainst(variant))
    .map((one): Variant => (one.reason === "abbreviation" ? { ...one, reason: "synonym" } : one));
  const apart = group.variants.flatMap((variant): Group[] => {
    const reason = reasonAgainst(variant);
    if (!reason) return [];
    const { text, count } = variant;
    const resembles = { text: group.text, count: group.count };
    doubts.push({ spelling: { text, count }, resembles, reason });
    return [{ text, count, variants: [] }];
  });
  return [{ ...group, variants }, ...apart];
}

function clash(key: string, other: string, holders: Holders): string | undefined {
  const both = (holders.get(key) ?? []).filter((tags) => tags.has(other));
  const differing = both.filter((tags) => gistOf(tags.get(key)) !== gistOf(tags.get(other)));
  if (differing.length < 2 || differing.length * 2 <= both.length) return undefined;
  return `${String(differing.length)} resources have both, with different values`;
}

function strangeness(
  variant: Variant,
  values: ReadonlyMap<string, number>,
  known: ReadonlySet<string>,
): string | undefined {
  const shared = [...values].reduce((sum, [value, n]) => sum + (known.has(value) ? n : 0), 0);
  const sameWord = variant.reason === "case" || variant.reason === "separators";
  const fits = sameWord ? shared > 0 || values.size < 3 : shared * 2 >= variant.count;
  return fits ? undefined : "their values have little in common";
}

function valuesOf(key: string, holders: Holders): Map<string, number> {
  const exact = new Map<string | undefined, number>();
  for (const tags of holders.get(key) ?? []) countUp(exact, tags.get(key));
  const values = new Map<string, number>();
  for (const [value, count] of exact) countUp(values, gistOf(value), count);
  return values;
}

function gistOf(value = ""): string {
  return expand(wordsOf(value), ENVIRONMENT_WORDS);
}

/** Whether a tag sorts resources into groups, as `team` does and `Name` does not. */
export function isCategory(key: string, values: ReadonlyMap<string, number>): boolean {
  const uses = [...values.values()].reduce((sum, count) => sum + count, 0);
  if (uses < 2 || IDENTIFYING.test(wordsOf(key).join(""))) return false;
  if (ALLOCATION_TAGS.has(meaningOf(key))) return true;
  if (values.size > MOST_CATEGORIES) return false;
  const kinds = new Set([...values.keys()].map((value) => gistOf(value)));
  const identifiers = [...values.keys()].filter((value) => isIdentifier(value) || DATE.test(value));
  return kinds.size * 2 <= uses && identifiers.length * 2 < values.size;
}
