import type { RE2JS } from "re2js";
import { appliesTo } from "../mapping/overlap";
import { compilePattern } from "../mapping/pattern";
import { fillTemplate } from "../mapping/template";
import type { Destination, Limited, Mapping, RuleOptions } from "../mapping/types";
import type { Tags } from "../tags";
import { cached, type Matcher, matcherOf } from "./matcher";
import { type Speller, spellerOf } from "./sanity";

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
  readonly removers: readonly Rule[];
  /** Why neither `move` nor `remove` may take it. */
  readonly kept: string | undefined;
}

/** A mapping, arranged so that a resource meets only the rules that match it. */
export interface Program {
  readonly factsOf: (key: string) => TagFacts;
  readonly readersOfKeyElement: Matcher<Reader>;
  readonly inherit: readonly (Rule & { readonly name: string })[];
  readonly defaults: Tags;
  /** The tags that a rule or a default can fill. */
  readonly destinations: ReadonlySet<string>;
}

export function numbered<T>(section: string, rules: readonly T[]): (T & { readonly id: string })[] {
  return rules.map((rule, index) => ({ ...rule, id: `${section}[${String(index)}]` }));
}

export const SECTIONS = [
  "copy_tags",
  "tags",
  "keys",
  "inherit",
  "lookup",
  "sanity",
  "remove",
] as const;

/** Every rule that can be limited, with its place in the mapping. */
export function rulesOf(mapping: Mapping): (RuleOptions & { readonly id: string })[] {
  return [
    ...SECTIONS.flatMap((section) => numbered<RuleOptions>(section, mapping[section] ?? [])),
    ...(mapping.creator ? [{ ...mapping.creator, id: "creator" }] : []),
  ];
}

export function defaultId(key: string): string {
  return `defaults.${key}`;
}

export function spellerFor(facts: TagFacts, kind: string): Speller | undefined {
  return facts.spellers.find((speller) => appliesTo(speller, kind));
}

export function compileProgram(mapping: Mapping): Program {
  let turn = 0;
  const reader = (rule: Rule, pattern: string, fills: Fill[], copy?: Reader["copy"]): Reader => {
    return { id: rule.id, kinds: rule.kinds, pattern, order: turn++, copy, fills };
  };
  const copiers = numbered("copy_tags", mapping.copy_tags).flatMap((rule) => {
    const { destination, move = false } = rule;
    const fills = [{ key: destination, valueFrom: (text: string) => text }];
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
    ...defaults.keys(),
  ]);

  const copiersOf = matcherOf(copiers);
  const removersOf = matcherOf(numbered("remove", mapping.remove));
  const valueMatchers = new Map([...valueReaders].map(([name, list]) => [name, matcherOf(list)]));
  const factsOf = cached((key): TagFacts => ({
    defaultValue: defaults.get(key),
    spellers: spellers.get(key) ?? [],
    copiers: copiersOf(key).filter(({ copy }) => copy?.destination !== key),
    readersOfValue: valueMatchers.get(key),
    removers: removersOf(key),
    kept: whyKept(key, destinations),
  }));
  return {
    factsOf,
    readersOfKeyElement: matcherOf(keyReaders),
    inherit: numbered("inherit", mapping.inherit),
    defaults,
    destinations,
  };
}

function whyKept(key: string, destinations: ReadonlySet<string>): string | undefined {
  if (/^aws:/i.test(key)) return "the tag is reserved by AWS";
  return destinations.has(key) ? "the mapping itself fills this tag" : undefined;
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
  const groups = new Map<string, T[]>();
  for (const [name, item] of pairs) {
    const group = groups.get(name);
    if (group) group.push(item);
    else groups.set(name, [item]);
  }
  return groups;
}
