import { remembered } from "../lists";
import { parseMapping } from "../mapping";
import { limitsOf } from "../mapping/overlap";
import { compilePattern } from "../mapping/pattern";
import type { Limited, Mapping } from "../mapping/types";
import { compileRules } from "../rules";
import { type Claim, claimsOn, ownerAmong, ownerOf } from "../rules/owned-keys";
import { spellerOf } from "../rules/sanity";
import type { Change, Rules, Sources } from "../rules/types";
import type { Tags } from "../tags";
import { type Names, namesOf } from "./names";
import type { Resource } from "./types";

/** A resource as the existing mapping would leave it. */
export interface Settled {
  readonly subject: Resource;
  /** A parent that was read for its children's sake, and that no plan would write to. */
  readonly outside: boolean;
  readonly names: Names;
  /** Only values that people set. What a rule guessed is no evidence for another rule. */
  readonly tags: Tags;
  /** What the existing rules would change, defaults aside. */
  readonly decided: readonly Change[];
  /** Tags that wait for a source, such as their creator, which was not asked. */
  readonly undecided: readonly string[];
  /** Keys such as `Name` that are other software's on this resource, though not on all. */
  readonly owned: readonly string[];
}

export const EMPTY_MAPPING = parseMapping({}, { kinds: [] });

/** The rules that pass on what a person set. */
const RESPELLS = /^(copy_tags|sanity|organization_policy)/;

/** Compiles the mapping once for each account, when a resource of it first comes up. */
export function rulesByAccount(
  mapping: Mapping,
  usual: Sources = {},
): (resource: Resource) => Rules {
  const compiled = new Map<Sources, Rules>();
  return ({ sources = usual }) =>
    remembered(compiled, sources, () => compileRules(mapping, sources));
}

/** What the mapping that is being added to already says. */
export class Existing {
  readonly rules: Rules;
  readonly rulesFor: (resource: Resource) => Rules;

  constructor(
    readonly mapping: Mapping,
    sources?: Sources,
  ) {
    this.rules = compileRules(mapping, sources);
    this.rulesFor = rulesByAccount(mapping, sources);
  }

  /** What the rules would change, defaults aside. */
  decidedFor(subject: Resource): readonly Change[] {
    return this.verdictOn(subject).decided;
  }

  private verdictOn(subject: Resource): Pick<Settled, "decided" | "undecided"> {
    const { changes = [], undecided = [] } =
      this.rules.ruleIds.length > 0 ? this.rulesFor(subject).evaluate(subject) : {};
    return { decided: changes.filter(({ rule }) => !rule.startsWith("defaults")), undecided };
  }

  settle(subjects: readonly Resource[], parents: readonly Resource[]): Settled[] {
    const facts = new Map<string, { accounted: boolean; claims: Claim[] }>();
    const factsOf = (key: string): { accounted: boolean; claims: Claim[] } =>
      remembered(facts, key, () => ({
        accounted: this.accountsFor(key),
        claims: ownerOf(key) ? [] : claimsOn(key),
      }));
    const settle = (subject: Resource, outside: boolean): Settled => {
      const { decided, undecided } = this.verdictOn(subject);
      const tags = new Map(subject.tags);
      for (const { key, newValue, rule } of decided) {
        if (newValue !== null && RESPELLS.test(rule)) tags.set(key, newValue);
        else tags.delete(key);
      }
      const owned: string[] = [];
      for (const [key, value] of tags) {
        const { accounted, claims } = factsOf(key);
        const isOwned = claims.length > 0 && ownerAmong(claims, key, subject.tags);
        if (isOwned) owned.push(key);
        if (isOwned || accounted || !this.rules.isReal(key, value)) tags.delete(key);
      }
      return { subject, outside, names: namesOf(subject), tags, decided, undecided, owned };
    };

    return [
      ...subjects
        .filter((subject) => !this.rulesFor(subject).excludes(subject))
        .map((one) => settle(one, false)),
      ...parents.map((parent) => settle(parent, true)),
    ];
  }

  /** The values of a tag that the rules write or know, and that must so keep their spelling. */
  valuesOf(key: string): Set<string> {
    const { tags, keys, defaults, sanity } = this.mapping;
    const written = [...[...tags, ...keys].flatMap((rule) => rule.destination), ...defaults]
      .filter(({ name }) => name === key)
      .flatMap(({ value }) => value ?? []);
    const entries = sanity.filter((entry) => entry.tag_name === key);
    const canonical = entries.flatMap(({ remap }) => remap.map(({ value }) => value));
    return new Set([...canonical, ...written.map(this.spellerFor(key))]);
  }

  /** What `sanity` makes of the tag's values, whatever the resource. */
  spellerFor(key: string): (value: string) => string {
    const entry = this.mapping.sanity.find(({ tag_name }) => tag_name === key);
    if (!entry || isLimited(entry)) return (value) => value;
    const { spell } = spellerOf("", entry, this.rules.defaults.get(key));
    return (value) => spell(value).value;
  }

  /** False where `sanity` has `otherwise`, which decides every value, or differs by kind or place. */
  takesSpellings(key: string): boolean {
    return this.mapping.sanity.every(
      (entry) => entry.tag_name !== key || (entry.otherwise === undefined && !isLimited(entry)),
    );
  }

  /** Whether the tag is AWS's own, or one that the rules only copy from or remove. */
  private accountsFor(key: string): boolean {
    if (isReserved(key)) return true;
    const { copy_tags, remove } = this.mapping;
    const patterns = [...copy_tags.flatMap((r) => r.sources), ...remove.map((r) => r.pattern)];
    return !this.rules.managedTags.includes(key) && matchesAny(patterns, key);
  }
}

/** Whether the tag is no longer open to a new rule: one guesses its value, or it is another's. */
export function isTaken({ tags, decided, undecided, owned }: Settled, key: string): boolean {
  if (owned.includes(key)) return true;
  return (
    (undecided.includes(key) || decided.some((change) => change.key === key)) && !tags.has(key)
  );
}

function isLimited(rule: Limited): boolean {
  return Object.values(limitsOf(rule)).some((limit) => limit !== undefined);
}

export function isReserved(key: string): boolean {
  return /^aws:/i.test(key);
}

function matchesAny(patterns: readonly string[], text: string): boolean {
  return patterns.some((pattern) => compilePattern(pattern).matches(text));
}
