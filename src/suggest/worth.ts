import type { Change, Rules } from "../rules/types";
import { compareText } from "../tags";
import { causeFinder } from "./extend";
import { inheritedUnder } from "./inheritance";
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
  rulesFor: (resource: Resource) => Rules,
  additions: readonly PlacedAddition[],
  resources: readonly Resource[],
): Addition[] {
  const behind = causeFinder(additions);
  const costs = new Map<PlacedAddition, number>();
  for (const resource of resources) {
    if (!resource.cost) continue;
    for (const addition of changeFinder(rulesFor(resource))(resource).flatMap(behind))
      countUp(costs, addition, resource.cost);
  }
  return additions.map((addition) => ({ ...addition, cost: costs.get(addition) ?? 0 }));
}

/** What the rules do to a resource, with what its parents pass on. */
export function changeFinder(rules: Rules): (resource: Resource) => readonly Change[] {
  return (resource) =>
    rules.evaluate({ ...resource, inherited: inheritedUnder(rules, resource) }).changes;
}
