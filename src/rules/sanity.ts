import { limitsOf } from "../mapping/overlap";
import type { Limited, SanityRule } from "../mapping/types";
import { cached, matcherOf } from "./matcher";

export interface Spelling {
  readonly value: string;
  /** False if the entry has nothing to say about the value. */
  readonly known: boolean;
  readonly byOtherwise?: true;
  /** The rule behind it, if that is not the entry. */
  readonly rule?: string;
}

export interface Speller extends Limited {
  readonly id: string;
  /** Spelling a result again never changes it. That is what lets the passes end. */
  readonly spell: (value: string) => Spelling;
}

export function spellerOf(id: string, rule: SanityRule, defaultValue: string | undefined): Speller {
  const canonical = new Set(rule.remap.map(({ value }) => value));
  const match = matcherOf(
    rule.remap.flatMap(({ value, patterns }) => patterns.map((pattern) => ({ pattern, value }))),
  );
  const remap = (value: string): string | undefined =>
    value === "" || canonical.has(value) ? value : match(value)[0]?.value;
  const { otherwise } = rule;
  const spell = cached((value): Spelling => {
    const remapped = remap(value);
    if (remapped !== undefined) return { value: remapped, known: true };
    if (value === defaultValue) return { value, known: true };
    if (otherwise === undefined) return { value, known: rule.partial === true };
    return { value: remap(otherwise) ?? otherwise, known: true, byOtherwise: true };
  });
  return { id, ...limitsOf(rule), spell };
}
