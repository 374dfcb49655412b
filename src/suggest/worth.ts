import { withChanges } from "../plan/changes";
import type { Change, Inherited, Rules } from "../rules/types";
import { compareText } from "../tags";
import { causeFinder } from "./extend";
import { countUp } from "./spelling";
import type { Addition, PlacedAddition, Resource } from "./types";

/** The tags that change most come first, and within each the rules that do: by cost, then count. */
export function byWorth(additions: readonly Addition[]): Addition[] {
  const [costs, fills] = [new Map<string, number>(), new Map<string, number>()];
  for (const addition of additions) {
    countUp(costs, addition.key, addition.cost ?? 0);
    countUp(fills, addition.key, addition.fills);
  }
  return additions.toSorted((a, b) => {
    const lead = (totals: Map<string, number>): number =>
      (totals.get(b.key) ?? 0) - (totals.get(a.key) ?? 0);
    return (
      lead(costs) ||
      lead(fills) ||
      compareText(a.key, b.key) ||
      (b.cost ?? 0) - (a.cost ?? 0) ||
      b.fills - a.fills
    );
  });
}

/** Each addition, with the cost of the resources that it writes to. */
export function priced(
  rules: Rules,
  additions: readonly PlacedAddition[],
  resources: readonly Resource[],
): Addition[] {
  const changesOf = changeFinder(rules);
  const behind = causeFinder(additions);
  const costs = new Map<PlacedAddition, number>();
  for (const resource of resources) {
    if (!resource.cost) continue;
    for (const addition of changesOf(resource).flatMap(behind))
      countUp(costs, addition, resource.cost);
  }
  return additions.map((addition) => ({ ...addition, cost: costs.get(addition) ?? 0 }));
}

/** What the rules do to a resource, with what its first parent passes on. */
export function changeFinder(rules: Rules): (resource: Resource) => readonly Change[] {
  const changesOf = (resource: Resource): readonly Change[] => {
    const keys = rules.inheritRules(resource).map(({ name }) => name);
    const [parent] = keys.length > 0 ? (resource.parents ?? []) : [];
    if (!parent) return rules.evaluate(resource).changes;
    const corrected = withChanges(parent.tags, changesOf(parent));
    const inherited = keys.flatMap((key): Inherited | [] => {
      const value = corrected.get(key);
      return value ? { key, value, parent: parent.id } : [];
    });
    return rules.evaluate({ ...resource, inherited }).changes;
  };
  return changesOf;
}
