import { classOf, emptyTally, type Tally } from "../plan/coverage";
import type { Coverage, Plan } from "../plan/types";
import { nameOf, type ResourceRef } from "../resources";
import { testerOf } from "../rules/matcher";
import type { ApplyResult, ChangeResult, Outcome } from "./types";

/** In resources. `unread` also counts each list that is incomplete. */
export interface Counts {
  readonly scanned: number;
  readonly changed: number;
  readonly skipped: number;
  readonly unread: number;
  readonly failed: number;
}

export type TagCoverage = Coverage & { readonly key: string };

const FAILURES: readonly Outcome[] = ["failed", "unknown", "not-started"];

export function countResources(entries: readonly ResourceRef[]): number {
  return new Set(entries.map((entry) => nameOf(entry))).size;
}

/** Without a result, `changed` counts what the plan would change. */
export function countsOf(plan: Plan, result?: ApplyResult): Counts {
  const having = (...outcomes: Outcome[]): ResourceRef[] =>
    result?.results.filter(({ outcome }) => outcomes.includes(outcome)) ?? [];
  return {
    scanned: plan.scanned,
    changed: result ? countResources(having("written")) : plan.resources.length,
    skipped: countResources([...plan.skipped, ...having("skipped", "deferred", "gone")]),
    unread: plan.unread.length + countResources(having("unread")),
    failed: countResources(having(...FAILURES)),
  };
}

/** Whether a change that could have been written was not, or may not have been. */
export function isFailure({ outcome }: ChangeResult): boolean {
  return outcome === "unread" || FAILURES.includes(outcome);
}

export function hasFailures(result: ApplyResult): boolean {
  return result.results.some(isFailure);
}

export function coverageOf(plan: Plan, when: "now" | "after"): (Tally & { key: string })[] {
  const totals = new Map<string, Tally & { key: string }>();
  for (const { key, [when]: row } of plan.coverage) {
    const total = totals.get(key) ?? { key, ...emptyTally() };
    for (const name of ["real", "default", "missing"] as const) total[name] += row[name];
    totals.set(key, total);
  }
  return [...totals.values()];
}

/** Coverage with those of the plan's changes that were in fact made. */
export function achievedCoverage(plan: Plan, result: ApplyResult): TagCoverage[] {
  const totals = new Map(coverageOf(plan, "now").map((total) => [total.key, total]));
  const defaults = new Map(plan.mapping.defaults.map(({ name, value }) => [name, value]));
  const isPlaceholder = testerOf(plan.mapping.placeholders);
  for (const { change, outcome } of result.results) {
    const total = totals.get(change.key);
    if (!total || (outcome !== "written" && outcome !== "unneeded")) continue;
    total[classOf(change.oldValue, defaults.get(change.key), isPlaceholder)] -= 1;
    total[classOf(change.newValue, defaults.get(change.key), isPlaceholder)] += 1;
  }
  return [...totals.values()];
}
