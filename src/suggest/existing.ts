import { compilePattern } from "../mapping/pattern";
import type { Mapping } from "../mapping/types";
import { compileRules } from "../rules";
import { spellerOf } from "../rules/sanity";
import type { Change, Rules, Subject } from "../rules/types";
import type { Tags } from "../tags";

/** A resource as the existing mapping would leave it. */
export interface Settled {
  readonly subject: Subject;
  /** Only values that people set. What a rule guessed is no evidence for another rule. */
  readonly tags: Tags;
  /** What the existing rules would change, defaults aside. */
  readonly decided: readonly Change[];
}

export const EMPTY_MAPPING: Mapping = {
  copy_tags: [],
  tags: [],
  keys: [],
  inherit: [],
  defaults: [],
  sanity: [],
  remove: [],
  exclude: [],
  examples: [],
};

/** What the mapping that is being added to already says. */
export class Existing {
  readonly rules: Rules;

  constructor(readonly mapping: Mapping) {
    this.rules = compileRules(mapping);
  }

  settle(subjects: readonly Subject[]): Settled[] {
    const accounted = new Map<string, boolean>();
    const isEvidence = (key: string, value: string): boolean => {
      if (!accounted.has(key)) accounted.set(key, this.accountsFor(key));
      return !accounted.get(key) && value !== "" && value !== this.rules.defaults.get(key);
    };
    return subjects
      .filter((subject) => !this.rules.excludes(subject))
      .map((subject) => {
        const { changes } = this.rules.evaluate(subject);
        const decided = changes.filter(({ rule }) => !rule.startsWith("defaults"));
        const tags = new Map(subject.tags);
        for (const { key, newValue, rule } of decided) {
          if (newValue !== null && /^(copy_tags|sanity)/.test(rule)) tags.set(key, newValue);
          else tags.delete(key);
        }
        for (const [key, value] of tags) if (!isEvidence(key, value)) tags.delete(key);
        return { subject, tags, decided };
      });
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

  /** What `sanity` makes of the tag's values, whatever the kind. */
  spellerFor(key: string): (value: string) => string {
    const entry = this.mapping.sanity.find(({ tag_name }) => tag_name === key);
    if (!entry || entry.kinds) return (value) => value;
    const { spell } = spellerOf("", entry, this.rules.defaults.get(key));
    return (value) => spell(value).value;
  }

  /** False where `sanity` has `otherwise`, which decides every value, or differs by kind. */
  takesSpellings(key: string): boolean {
    return this.mapping.sanity.every(
      (entry) => entry.tag_name !== key || (entry.otherwise === undefined && !entry.kinds),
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

export function isReserved(key: string): boolean {
  return /^aws:/i.test(key);
}

function matchesAny(patterns: readonly string[], text: string): boolean {
  return patterns.some((pattern) => compilePattern(pattern).matches(text));
}
