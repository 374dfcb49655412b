import { groupBy } from "../lists";
import { quotePattern } from "../mapping/pattern";
import type { Tags } from "../tags";
import type { Census } from "./census";
import { type Existing, isTaken, type Settled } from "./existing";
import { childFinder, inheritanceFor, offeredBy } from "./inheritance";
import { isPlaceholder } from "./junk";
import type { Nature } from "./nature";
import { predict, type Named, type Predictions } from "./predictions";
import { countUp, foldCase, sum } from "./spelling";
import type { Tag } from "./tag";
import type {
  Addition,
  Doubt,
  Group,
  Inheritance,
  Prediction,
  Resource,
  Respelling,
  Withheld,
} from "./types";
import { groupValues, type Values } from "./values";

export interface Account {
  readonly resources: readonly Settled[];
  readonly childrenAround: ReturnType<typeof childFinder>;
  readonly census: Census;
  /** Every tag name in use, by its letters in lower case. */
  readonly keys: ReadonlyMap<string, readonly string[]>;
  readonly existing: Existing;
}

export interface TagRules {
  readonly additions: Addition[];
  readonly doubts: Doubt[];
  readonly withheld: Withheld[];
}

/** A resource, with its value for one tag and the name that it has it under. */
interface Holding {
  readonly resource: Settled;
  readonly source?: string;
  readonly value?: string;
}

/** A tag on fewer resources than this is one group's habit, not the account's convention. */
const WIDELY_USED = 0.1;
/** Keeps a mapping readable, and within the size that the reader accepts. */
const MOST_VALUES = 1000;

export function accountOf(
  resources: readonly Settled[],
  census: Census,
  existing: Existing,
): Account {
  const inUse = new Set<string>();
  for (const { subject } of resources) for (const key of subject.tags.keys()) inUse.add(key);
  const keys = new Map(groupBy(inUse, foldCase).map((alike) => [foldCase(alike[0]), alike]));
  return { resources, childrenAround: childFinder(resources), census, keys, existing };
}

/** All that the resources suggest for one tag. */
export function rulesForTag(tag: Tag, account: Account): TagRules {
  const { text: key, handsOff, presence } = tag;
  const { existing } = account;
  const sourceIn = sourceFinder(tag);
  const spell = existing.spellerFor(key);
  const valueUnder = (source: string | undefined, tags: Tags): string | undefined =>
    source === undefined ? undefined : spell(tags.get(source) ?? "");
  const valueOf = ({ tags }: Resource): string | undefined => {
    const value = valueUnder(sourceIn(tags), tags);
    return value && !isPlaceholder(value) ? value : undefined;
  };
  const holdingsOf = (resources: Iterable<Settled>): Holding[] =>
    [...resources]
      .filter((resource) => !isTaken(resource, key))
      .map((resource) => {
        const source = sourceIn(resource.tags);
        return { resource, source, value: valueUnder(source, resource.tags) };
      });
  // An account has thousands of tag names, so each looks only at the resources that concern it.
  const holders = new Set(
    [tag, ...tag.variants].flatMap(({ text }) => account.census.holdersOf(text)),
  );
  const children = presence === "unfilled" ? [] : holdingsOf(account.childrenAround(holders));
  const inheritance = inheritanceOf(tag, children, valueOf, existing);
  const isFilled =
    presence === "required" ||
    (presence === "expected" && holders.size >= account.resources.length * WIDELY_USED);
  const held = holdingsOf(isFilled ? account.resources : holders).filter(
    ({ resource }) => inheritance !== undefined || !resource.outside,
  );

  const counts = new Map<string, number>();
  for (const { value } of held) if (value !== undefined) countUp(counts, value);
  const values = groupValues(counts, tag.nature, existing.valuesOf(key), tag.policy);
  const inherits = ({ kind, parents }: Resource): string | undefined =>
    inheritance && (inheritance.kinds?.includes(kind) ?? true)
      ? offeredBy(parents, valueOf)
      : undefined;
  const { accepted, risky } = predictionsFor(tag.nature, isFilled ? held : [], values, inherits);

  const copy = copyOf(tag, held, account.keys);
  const mends = mendsOf(values.groups);
  const withheld: { rule: Respelling | Prediction; reason: string }[] = [...risky];
  const withhold = (rules: readonly Respelling[], reason: string): [] => {
    withheld.push(...rules.map((rule) => ({ rule, reason })));
    return [];
  };
  const rules = handsOff
    ? withhold([...copy, ...mends], handsOff)
    : [
        ...copy,
        ...accepted,
        ...(inheritance ? [inheritance] : []),
        ...(existing.takesSpellings(key)
          ? mends
          : withhold(mends, "its sanity entry has otherwise, or is limited to some resources")),
      ];
  return {
    additions: rules.map((rule) => ({ key, ...rule })),
    doubts: handsOff ? [] : values.doubts.map((doubt) => ({ key, ...doubt })),
    withheld: withheld.map(({ rule, reason }) => ({ addition: { key, ...rule }, reason })),
  };
}

/** Finds the tag under the first of its names, as `copy_tags` would. */
function sourceFinder(tag: Group): (tags: Tags) => string | undefined {
  const names = [tag, ...tag.variants].map(({ text }) => text);
  const ranks = new Map(names.map((name, rank) => [name, rank]));
  return (tags) => {
    if (tags.get(tag.text)) return tag.text;
    let rank = Infinity;
    for (const [key, value] of tags) if (value) rank = Math.min(rank, ranks.get(key) ?? Infinity);
    return names[rank];
  };
}

function inheritanceOf(
  tag: Tag,
  held: readonly Holding[],
  valueOf: (parent: Resource) => string | undefined,
  existing: Existing,
): Inheritance | undefined {
  const isCovered = (child: Resource): boolean =>
    existing.rules.inheritRules(child).some(({ name }) => name === tag.text);
  const children = held
    .filter(({ resource }) => !isCovered(resource.subject))
    .map(({ resource, value }) => ({ resource: resource.subject, value }));
  return inheritanceFor(children, valueOf, tag.presence !== "optional");
}

function predictionsFor(
  nature: Nature,
  held: readonly Holding[],
  { groups, thesaurus }: Values,
  inherits: (resource: Resource) => string | undefined,
): Predictions {
  if (held.length === 0) return { accepted: [], risky: [] };
  const canonical = new Map<string, string>();
  for (const group of groups)
    for (const { text } of [group, ...group.variants]) canonical.set(text, group.text);
  const named: Named[] = [];
  for (const { resource, value } of held) {
    const { names, outside, subject } = resource;
    if (value === undefined) {
      const inherited = inherits(subject);
      if (!outside)
        named.push({
          names,
          value,
          inherited: inherited && (canonical.get(inherited) ?? inherited),
        });
    } else {
      // A value that may not be written still speaks against a rule. A placeholder does not.
      const spelt = canonical.get(value) ?? (isPlaceholder(value) ? undefined : value);
      if (spelt !== undefined) named.push({ names, value: spelt, inherited: undefined });
    }
  }
  const environments = nature.sort === "environment";
  return predict(named, {
    groups,
    thesaurus,
    environments,
    anyFragment: nature.allocation && !environments,
  });
}

function copyOf(tag: Group, held: readonly Holding[], keys: Account["keys"]): Respelling[] {
  const fills = new Map<string | undefined, number>();
  for (const { source, value = "" } of held) {
    if (source !== undefined && source !== tag.text && !isPlaceholder(value))
      countUp(fills, source);
  }
  const variants = tag.variants.filter(({ text }) => fills.has(text));
  if (variants.length === 0) return [];
  const own = new Set([tag, ...tag.variants].map(({ text }) => text));
  const patterns = groupBy(variants, ({ text }) => foldCase(text)).flatMap((alike) => {
    // Patterns ignore case, so one for `stage` would also copy a `Stage` that means something else.
    const isShared = keys.get(foldCase(alike[0].text))?.some((key) => !own.has(key));
    return isShared
      ? alike.map(({ text }) => `(?-i:${quotePattern(text)})`)
      : quotePattern(alike[0].text);
  });
  const { text, count } = tag;
  return [{ section: "copy_tags", text, count, variants, patterns, fills: sum(fills.values()) }];
}

/** Only the values that have another spelling, those with the most to mend first. */
function mendsOf(groups: readonly Group[]): Respelling[] {
  return groups
    .filter(({ variants }) => variants.length > 0)
    .map((group) => ({ group, fills: sum(group.variants.map(({ count }) => count)) }))
    .sort((a, b) => b.fills - a.fills)
    .slice(0, MOST_VALUES)
    .map(({ group, fills }) => {
      // Patterns ignore case, so one serves `Prod` and `PROD`.
      const patterns = groupBy(group.variants, ({ text }) => foldCase(text)).map(([{ text }]) =>
        quotePattern(text),
      );
      return { section: "sanity", ...group, patterns, fills };
    });
}
