import type { Kind } from "../kinds/machinery/kind";
import { saveSources } from "../mapping/sections";
import type { UsedRow } from "../mapping/sections/section";
import { refOf, targetOf, type ResourceRef } from "../resources";
import type { Guarded } from "../rules/guards";
import type { Change, Rules } from "../rules/types";
import type { FoundResource, Inventory } from "../scan/inventory";
import type { TagSelection } from "../sources/selections";
import { compareText, type Tags } from "../tags";
import { someOf } from "../words";
import { withChanges } from "./changes";
import { controllerOf } from "./controllers";
import { CoverageTally } from "./coverage";
import { complianceNotices, guardNotices, violationsOf } from "./remarks";
import { limitsOn, screenChanges, type ScreenedKind } from "./screen";
import { endsSelection } from "./selections";
import { parentsIn, subjectOf } from "./subject";
import type { Noncompliant, Plan, SkippedChange } from "./types";

export interface PlannerOptions {
  readonly kindNamed: (
    name: string,
  ) => ScreenedKind & Pick<Kind, "indexOnly" | "sideEffect" | "unwritable">;
  /** Without it, the changes of `indexed:` kinds are skipped. */
  readonly trustIndex?: boolean;
  /** A change that would take a resource out of one of these is held back. */
  readonly selections?: readonly TagSelection[];
  /** The plan only counts unmatched values. This sees each with its resource. */
  readonly onUnmatched?: (
    resource: ResourceRef & { arn: string },
    key: string,
    value: string,
  ) => void;
}

type Items<List extends keyof Plan> = Plan[List] extends readonly (infer Item)[] ? Item[] : never;

export const NEEDS_TRUST =
  "an indexed kind cannot be read directly, so it is written only with trustIndex";

/** What the rules would change in the inventory. */
export function makePlan(inventory: Inventory, rules: Rules, options: PlannerOptions): Plan {
  const findParent = parentsIn(inventory);
  const resources: Items<"resources"> = [];
  const skipped: Items<"skipped"> = [];
  const conflicts: Items<"conflicts"> = [];
  const unmatched = new Map<string, { key: string; value: string; count: number }>();
  const coverage = new CoverageTally(rules);
  const guarded: (Guarded & ResourceRef)[] = [];
  const noncompliant: Noncompliant[] = [];
  const usedRows: UsedRow[] = [];
  const { policy } = rules.sources;
  let excluded = 0;

  for (const found of inventory.resources) {
    const subject = subjectOf(rules, found, findParent);
    if (found.excluded || (subject && rules.excludes(subject))) {
      excluded += 1;
      continue;
    }
    if (!subject) continue;
    const ref = refOf(found);
    const verdict = rules.evaluate(subject);
    const { pending, held } = triage(found, subject.tags, verdict.changes, rules, options);
    const after = withChanges(subject.tags, pending);
    const { sideEffect, resourceType } = options.kindNamed(found.kind);
    skipped.push(...held.map((entry) => ({ ...ref, ...entry })));
    conflicts.push(...verdict.conflicts.map((conflict) => ({ ...ref, ...conflict })));
    guarded.push(...(verdict.guarded ?? []).map((entry) => ({ ...ref, ...entry })));
    const violations = policy ? violationsOf(policy, resourceType, after) : [];
    noncompliant.push(...violations.map((violation) => ({ ...ref, ...violation })));
    coverage.add(ref, subject.tags, after);
    for (const { key, value } of verdict.unmatched) {
      const name = JSON.stringify([key, value]);
      unmatched.set(name, { key, value, count: (unmatched.get(name)?.count ?? 0) + 1 });
      options.onUnmatched?.({ ...ref, arn: found.arn }, key, value);
    }
    if (pending.length === 0) continue;
    usedRows.push(...(verdict.usedRows ?? []));
    const controller = controllerOf(subject.tags);
    resources.push({
      ...ref,
      ...targetOf(found),
      keyElements: found.keyElements,
      ...(subject.inherited && { inherited: subject.inherited }),
      ...(subject.creator && { creator: subject.creator }),
      ...(found.fromIndex && { fromIndex: true }),
      ...(sideEffect !== undefined && { sideEffect }),
      ...(controller && { controller }),
      changes: pending,
    });
  }

  const sources = saveSources(rules.mapping, rules.sources, usedRows);
  return {
    formatVersion: 1,
    accountId: inventory.accountId,
    kinds: inventory.kinds,
    regions: inventory.regions,
    mapping: rules.mapping,
    ...(Object.keys(sources).length > 0 && { sources }),
    scanned: inventory.resources.length,
    excluded,
    resources,
    skipped,
    unread: inventory.unread,
    conflicts,
    unmatched: [...unmatched.values()].sort(
      (a, b) => b.count - a.count || compareText(a.key, b.key) || compareText(a.value, b.value),
    ),
    coverage: coverage.rows(),
    ...(policy && { noncompliant }),
    notices: [
      ...guardNotices(guarded),
      ...complianceNotices(noncompliant),
      ...inventory.notices,
      ...inventory.kinds.filter((kind) => kind.startsWith("indexed:")).map(indexedNotice),
      ...busyNotice(inventory),
    ],
  };
}

/** Separates what can be written now from what cannot, which therefore is not pending. */
function triage(
  found: FoundResource,
  tags: Tags,
  changes: readonly Change[],
  rules: Rules,
  { kindNamed, trustIndex, selections = [] }: PlannerOptions,
): { pending: readonly Change[]; held: Omit<SkippedChange, keyof ResourceRef>[] } {
  if (changes.length === 0) return { pending: [], held: [] };
  const kind = kindNamed(found.kind);
  const limits = limitsOn(kind, rules.sources.policy);
  const screened = screenChanges(limits, tags, changes, found);
  const withheld = endsSelection(selections, found, tags, screened.allowed, rules);
  const { allowed, refused } =
    withheld.size > 0 ? screenChanges(limits, tags, changes, found, withheld) : screened;
  const held = refused.map((entry) => ({ ...entry, outcome: "skipped" as const }));
  const barred = kind.unwritable ?? (kind.indexOnly && !trustIndex ? NEEDS_TRUST : undefined);
  const reason = barred ?? found.busy;
  if (reason === undefined) return { pending: allowed, held };
  const outcome = barred === undefined ? ("deferred" as const) : ("skipped" as const);
  return {
    pending: [],
    held: [...held, ...allowed.map((change) => ({ change, outcome, reason }))],
  };
}

function indexedNotice(kind: string): string {
  return (
    `${kind} works through the tagging index alone: it misses resources that were never tagged, ` +
    `is written only with trustIndex, and is not part of "all".`
  );
}

function busyNotice({ resources }: Inventory): string[] {
  const names = resources
    .filter(({ busy, tags, excluded }) => busy !== undefined && !tags && !excluded)
    .map(({ kind, id }) => `${kind} ${id}`);
  if (names.length === 0) return [];
  return [`Too busy to show their tags, and deferred to the next run: ${someOf(names, 5)}.`];
}
