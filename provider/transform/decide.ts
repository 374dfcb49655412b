import { quotePattern } from "../../src/mapping/pattern";
import type { Destination, Mapping } from "../../src/mapping/types";
import { compileRules } from "../../src/rules";
import type { Change } from "../../src/rules/types";
import type { Tags } from "../../src/tags";

/** Stands for any text that exists only once the resource does. No tag can hold it. */
export const LATER = "\u0000known later\u0000";

/** A resource as it is declared. Its id, a key element or a tag's value may be `LATER`. */
export interface Declared {
  readonly kind: string;
  readonly id: string;
  readonly keyElements: readonly string[];
  readonly tags: Tags;
  readonly mayHaveParent: boolean;
}

/**
 * Gives the changes that the policy would make, whatever each `LATER` turns out to be.
 *
 * The real rules do the work. Every rule with a pattern gets a twin that matches `LATER` and sets
 * the same tags to `LATER`, so that it spreads to just the tags that it could decide:
 *
 *   keys:      .*-prod -> env=prd        tags: env=prd -> backup=daily
 *   defaults:  env=unknown, backup=none, team=unknown
 *
 * For a generated name, env becomes `LATER` and passes that on to backup. Only team is decided.
 */
export function compileDecider(mapping: Mapping): (declared: Declared) => Change[] {
  const rules = compileRules(withTwins(mapping));
  return ({ mayHaveParent, ...declared }) => {
    const fromParent = mayHaveParent ? rules.inheritedTags(declared.kind) : [];
    const inherited = fromParent.map((key) => ({ key, value: LATER, parent: LATER }));
    const subject = { ...declared, inherited };
    if (rules.excludes(subject)) return [];

    const { changes } = rules.evaluate(subject);
    const open = new Set(changes.filter(isOpen).map(({ key }) => key));
    const stillRead = new Set(
      mapping.tags
        .filter(({ destination }) => destination.some(({ name }) => open.has(name)))
        .map(({ source }) => source.name),
    );
    return changes.filter(
      (change) => !isOpen(change) && !(change.newValue === null && stillRead.has(change.key)),
    );
  };
}

function isOpen({ oldValue, newValue }: Change): boolean {
  return oldValue === LATER || newValue === LATER;
}

function withTwins(mapping: Mapping): Mapping {
  const later = quotePattern(LATER);
  const opened = (destinations: readonly Destination[]): Destination[] =>
    destinations.map(({ name }) => ({ name, value: LATER }));
  return {
    ...mapping,
    tags: mapping.tags.flatMap((rule) => [
      { ...rule, source: { ...rule.source, value: later }, destination: opened(rule.destination) },
      rule,
    ]),
    keys: mapping.keys.flatMap((rule) => [
      { ...rule, pattern: later, destination: opened(rule.destination) },
      rule,
    ]),
    // As a canonical value it is never respelt.
    sanity: mapping.sanity.map((rule) => ({
      ...rule,
      remap: [{ value: LATER, patterns: [] }, ...rule.remap],
    })),
    // A resource that may turn out to be excluded is left alone.
    exclude: mapping.exclude.map(({ id, tag, ...rule }) => ({
      ...rule,
      ...(id !== undefined && { id: `${later}|${id}` }),
      ...(tag && {
        tag: tag.value === undefined ? tag : { ...tag, value: `${later}|${tag.value}` },
      }),
    })),
  };
}
