import { ouPaths, type Where } from "../../src/mapping/overlap";
import { quotePattern } from "../../src/mapping/pattern";
import { ousIn, type Rule, rulesOf } from "../../src/mapping/sections";
import { type Row, type Table, tableOfRows } from "../../src/mapping/table";
import type { Destination, LookupRule, Mapping } from "../../src/mapping/types";
import { compileRules } from "../../src/rules";
import type { Guarded } from "../../src/rules/guards";
import { inPolicySpelling } from "../../src/rules/organization-policy";
import type { Change, Inherited, Rules, Sources, Subject } from "../../src/rules/types";
import type { Tags } from "../../src/tags";
import { LATER } from "./facts";
import { type Place, placesIn } from "./places";

/** A resource as it is declared. Its id, a key element or a tag's value may be `LATER`. */
export interface Declared extends Place {
  readonly kind: string;
  readonly id: string;
  readonly keyElements: readonly string[];
  readonly tags: Tags;
  /** Whether it may have a parent that `inherit` follows without a `from`. */
  readonly mayHaveParent: boolean;
  /** The words in a rule's `from` that could find a parent. Default: all. */
  readonly parentKinds?: readonly string[];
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
 *
 * An account or region that is not known is tried as each that the mapping names, and as another.
 * The account's OU is never known, so it is tried in none of those named, in each, and in all.
 */
export function compileDecider(
  written: Mapping,
  { tables, policy }: Sources = {},
  onGuarded?: (guarded: Guarded) => void,
): (declared: Declared) => Change[] {
  const mapping = policy ? inPolicySpelling(written, policy) : written;
  const rules = compileRules(withTwins(written), {
    tables: mapping.lookup?.map((rule, index) => withLaterRow(rule, tables?.[index])),
    policy,
  });
  const allRules = rulesOf(mapping);
  const named = placesIn(mapping);
  const ous = ousIn(mapping);
  const memberships = [[], ...ous.map(ouPaths), ...(ous.length > 1 ? [ous] : [])];
  return (declared) => {
    const accounts = declared.account ? [declared.account] : [...named.accounts, LATER];
    const regions = declared.region ? [declared.region] : [...named.regions, LATER];
    const subjects = accounts.flatMap((account) =>
      regions.flatMap((region) =>
        memberships.map((it) => subjectOf(rules, { ...declared, account, region, ous: it })),
      ),
    );
    if (subjects.some((subject) => rules.excludes(subject))) return [];

    const verdicts = subjects.map((subject) => rules.evaluate(subject));
    for (const guarded of verdicts.flatMap((verdict) => verdict.guarded ?? [])) {
      onGuarded?.({ ...guarded, rule: withoutTwins(guarded.rule) });
    }
    const isAgreed = ({ key, newValue }: Change): boolean =>
      verdicts.every(({ changes }) =>
        changes.some((it) => it.key === key && it.newValue === newValue),
      );
    const all = verdicts.flatMap(({ changes }) => changes);
    const open = all.filter((change) => isOpen(change) || !isAgreed(change)).map(({ key }) => key);
    // Whether a move can finish is not known either, so its source stays as it is.
    if (open.length > 0) open.push(...verdicts.flatMap((it) => it.conflicts.map(({ key }) => key)));
    const stillRead = readFor(allRules, new Set(open));
    const needs = (key: string): string[] =>
      all.flatMap((change) => (change.key === key ? (change.needs ?? []) : []));
    return (verdicts[0]?.changes ?? [])
      .filter(
        ({ key, newValue }) => !open.includes(key) && !(newValue === null && stillRead.has(key)),
      )
      .map((change) =>
        needs(change.key).length > 0 ? { ...change, needs: needs(change.key) } : change,
      );
  };
}

function subjectOf(
  rules: Rules,
  { mayHaveParent, parentKinds, ...declared }: Declared & Where,
): Subject {
  const inherited = rules
    .inheritRules(declared)
    .filter(({ from }) => from?.some((it) => parentKinds?.includes(it) ?? true) ?? mayHaveParent)
    .map(({ name: key, id }): Inherited => ({ key, value: LATER, parent: LATER, rule: id }));
  return { ...declared, inherited, arn: LATER, creator: { name: LATER } };
}

/** The tags that the policy will need in order to decide these. */
function readFor(rules: readonly Rule[], open: ReadonlySet<string>): Set<string> {
  const deciding = rules.filter(({ writes }) => writes.some(({ key }) => open.has(key)));
  return new Set(deciding.flatMap(({ reads }) => reads));
}

/** The table, which answers `LATER` to whatever is asked with it. */
function withLaterRow(rule: LookupRule, table = tableOfRows(rule).table): Table {
  const later = rule.fill.map(() => ({ value: LATER, line: 0 }));
  class Rows extends Map<string, Row> {
    override get(key: string): Row | undefined {
      return key.includes(LATER) ? later : super.get(key);
    }
  }
  return { rows: new Rows(table.rows) };
}

/** A rule's place in the mapping as it was written. */
function withoutTwins(rule: string): string {
  return rule.replace(/(?<=^(?:tags|keys)\[)\d+/, (index) => String(Math.floor(Number(index) / 2)));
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
    keys: mapping.keys.flatMap((rule) => {
      const twin = { ...rule, pattern: later, destination: opened(rule.destination) };
      if (!rule.unless?.length) return [twin, rule];
      // A key element that is not known yet may stop the rule, although another one matches.
      return [
        { ...rule, unless: [...rule.unless, later] },
        { ...twin, pattern: `${later}|${rule.pattern}` },
      ];
    }),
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
