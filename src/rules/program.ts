import type { RE2JS } from "re2js";
import { groupBy } from "../lists";
import { policyTagFor } from "../mapping/compliance";
import { appliesTo, limitsOf, type Where } from "../mapping/overlap";
import { compilePattern } from "../mapping/pattern";
import { fillTemplate } from "../mapping/template";
import type { Destination, Limited, Mapping, RuleOptions } from "../mapping/types";
import type { Tags } from "../tags";
import { compileLookup, type Lookup } from "./lookup";
import { cached, type Matcher, matcherOf } from "./matcher";
import { inPolicySpelling, POLICY_RULE, policyKey, withMending } from "./organization-policy";
import { type Claim, claimsOn } from "./owned-keys";
import { type Speller, spellerOf } from "./sanity";
import type { InheritingRule, Sources } from "./types";

export interface Rule extends Limited {
  readonly id: string;
}

/** One pattern of a `copy_tags`, `tags` or `keys` rule, with the tags that a match fills. */
export interface Reader extends Rule {
  readonly pattern: string;
  /** Its turn in a pass. */
  readonly order: number;
  readonly copy?: { readonly destination: string; readonly move: boolean };
  readonly fills: readonly Fill[];
}

export interface Fill {
  readonly key: string;
  /** The value, given the text that was read. Nothing, if a template comes out empty. */
  readonly valueFrom: (text: string) => string | undefined;
}

/** What a mapping has to say about a tag of one name. */
export interface TagFacts {
  readonly defaultValue: string | undefined;
  readonly spellers: readonly Speller[];
  readonly copiers: readonly Reader[];
  readonly readersOfValue: Matcher<Reader> | undefined;
  /** The `tags` and `lookup` rules that read it. */
  readonly dependents: readonly (Reader | Lookup)[];
  readonly removers: readonly (Rule & { readonly pattern: string })[];
  /** Such as `protect[0]`. */
  readonly protectedBy: string | undefined;
  /** The ways in which other software can own it. */
  readonly claims: readonly Claim[];
  /** Why neither `move` nor `remove` may take it. */
  readonly kept: string | undefined;
}

/** A mapping, arranged so that a resource meets only the rules that match it. */
export interface Program {
  /** In the spelling of the organization's policy. */
  readonly mapping: Mapping;
  readonly factsOf: (key: string) => TagFacts;
  readonly readersOfKeyElement: Matcher<Reader>;
  readonly inherit: readonly InheritingRule[];
  readonly creator: (Rule & { readonly tag: string }) | undefined;
  readonly lookups: readonly Lookup[];
  /** Whether a `creator` or a `lookup` can fail to answer. */
  readonly hasSources: boolean;
  readonly defaults: Tags;
  /** The tags that a rule or a default can fill. */
  readonly destinations: ReadonlySet<string>;
}

export function numbered<T>(section: string, rules: readonly T[]): (T & { readonly id: string })[] {
  return rules.map((rule, index) => ({ ...rule, id: `${section}[${String(index)}]` }));
}

/** Every rule that can be limited, with its place in the mapping, in the order of a pass. */
export function rulesOf(mapping: Mapping): (RuleOptions & { readonly id: string })[] {
  const of = (
    section: "copy_tags" | "tags" | "keys" | "inherit" | "lookup" | "sanity" | "remove",
  ): Rule[] => numbered<RuleOptions>(section, mapping[section] ?? []);
  const creator = mapping.creator ? [{ ...mapping.creator, id: "creator" }] : [];
  return [
    ...(["copy_tags", "tags", "keys", "inherit"] as const).flatMap(of),
    ...creator,
    ...(["lookup", "sanity", "remove"] as const).flatMap(of),
  ];
}

export function defaultId(key: string): string {
  return `defaults.${key}`;
}

export function spellerFor(facts: TagFacts, where: Where): Speller | undefined {
  return facts.spellers.find((speller) => appliesTo(speller, where));
}

export function compileProgram(written: Mapping, { tables, policy }: Sources = {}): Program {
  const mapping = policy ? inPolicySpelling(written, policy) : written;
  // The first turn is the policy's, which renames keys.
  let turn = 1;
  const reader = (rule: Rule, pattern: string, fills: Fill[], copy?: Reader["copy"]): Reader => {
    return { id: rule.id, ...limitsOf(rule), pattern, order: turn++, copy, fills };
  };
  const copiers = numbered("copy_tags", mapping.copy_tags).flatMap((rule) => {
    const { destination, move = false } = rule;
    const fills = copyTo(destination);
    return rule.sources.map((pattern) => reader(rule, pattern, fills, { destination, move }));
  });
  const valueReaders = byName(
    numbered("tags", mapping.tags).map((rule) => {
      const { name, value } = rule.source;
      return [name, reader(rule, value, fillsOf(value, rule.destination))];
    }),
  );
  const keyReaders = numbered("keys", mapping.keys).map((rule) =>
    reader(rule, rule.pattern, fillsOf(rule.pattern, rule.destination)),
  );
  const lookups = (mapping.lookup ?? []).map((rule, at) => compileLookup(rule, at, tables?.[at]));
  const lookupsByTag = byName(
    lookups.flatMap((it) => it.by.flatMap(({ tag }) => (tag ? [[tag, it] as const] : []))),
  );
  const defaults = new Map(mapping.defaults.map(({ name, value }) => [name, value]));
  const spellers = byName(
    numbered("sanity", mapping.sanity).map((rule) => [
      rule.tag_name,
      spellerOf(rule.id, rule, defaults.get(rule.tag_name)),
    ]),
  );
  const destinations = new Set([
    ...mapping.copy_tags.map(({ destination }) => destination),
    ...[...mapping.tags, ...mapping.keys].flatMap((rule) => rule.destination.map((to) => to.name)),
    ...mapping.inherit.map(({ name }) => name),
    ...(mapping.creator ? [mapping.creator.tag] : []),
    ...lookups.flatMap(({ fills }) => fills.map(({ key }) => key)),
    ...defaults.keys(),
  ]);

  const copiersOf = matcherOf(copiers);
  const removersOf = matcherOf(numbered("remove", mapping.remove));
  const valueMatchers = new Map([...valueReaders].map(([name, list]) => [name, matcherOf(list)]));
  const protectorsOf = matcherOf(
    numbered(
      "protect",
      (mapping.protect ?? []).map((pattern) => ({ pattern })),
    ),
  );
  const mayGo = (key: string): boolean =>
    removersOf(key).length > 0 || copiersOf(key).some(({ copy }) => copy?.move);

  /** The policy's rename of a key, unless the mapping's own rules do away with that key. */
  function renamersOf(key: string, to: string): Reader[] {
    if (to === key || (!destinations.has(to) && (mayGo(key) || mayGo(to)))) return [];
    const copy = { destination: to, move: true };
    return [{ id: POLICY_RULE, pattern: "", order: 0, copy, fills: copyTo(to) }];
  }

  const factsOf = cached((key): TagFacts => {
    const spelling = policyKey(policy, key);
    const entry = policy && spelling === key ? policyTagFor(policy, key) : undefined;
    const sanity = spellers.get(key) ?? [];
    const tables = lookupsByTag.get(key) ?? [];
    return {
      defaultValue: defaults.get(spelling),
      spellers: entry?.values ? withMending(sanity, entry) : sanity,
      copiers: [
        ...renamersOf(key, spelling),
        ...copiersOf(key).filter(({ copy }) => copy?.destination !== key),
      ],
      readersOfValue: valueMatchers.get(key),
      dependents: [...(valueReaders.get(key) ?? []), ...tables],
      removers: removersOf(key),
      protectedBy: protectorsOf(key)[0]?.id,
      claims: claimsOn(key),
      kept: whyKept(key, destinations, tables),
    };
  });
  return {
    mapping,
    factsOf,
    readersOfKeyElement: matcherOf(keyReaders),
    inherit: numbered("inherit", mapping.inherit),
    creator: mapping.creator && { ...mapping.creator, id: "creator" },
    lookups,
    hasSources: mapping.creator !== undefined || lookups.length > 0,
    defaults,
    destinations,
  };
}

function whyKept(
  key: string,
  destinations: ReadonlySet<string>,
  lookups: readonly Lookup[],
): string | undefined {
  if (/^aws:/i.test(key)) return "the tag is reserved by AWS";
  if (destinations.has(key)) return "the mapping itself fills this tag";
  // Without it, the next run could choose another table's value.
  const lookup = lookups.find(({ overwrite }) => overwrite);
  return lookup && `${lookup.id} keeps other tags right by this one`;
}

function copyTo(key: string): Fill[] {
  return [{ key, valueFrom: (text) => text }];
}

function fillsOf(pattern: string, destinations: readonly Destination[]): Fill[] {
  let compiled: RE2JS | undefined;
  return destinations.map(({ name, value, template }) => ({
    key: name,
    valueFrom: (text) => {
      if (template === undefined) return value;
      compiled ??= compilePattern(pattern);
      const filled = fillTemplate(template, compiled, text);
      return filled === "" ? undefined : filled;
    },
  }));
}

function byName<T>(pairs: readonly (readonly [string, T])[]): Map<string, T[]> {
  const groups = groupBy(pairs, ([name]) => name);
  return new Map(groups.map((group) => [group[0][0], group.map(([, item]) => item)]));
}
