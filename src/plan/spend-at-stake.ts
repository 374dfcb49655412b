import { parseArn } from "../resources";
import type { FoundResource } from "../scan/inventory";
import type { Costs, RowTags } from "../sources/costs/types";
import { distinct } from "../words";
import { billedValue, realValue } from "./spend-figures";
import { matchCosts, resourceFinder } from "./spend-matching";
import type { PlanWithInputs } from "./spend-places";
import { rounded, sumBy } from "./spend-sums";

/** The tags with which AWS names a child's parent, in the order in which the parent's ARN ends. */
const PARENT_TAGS = new Map([
  ["autoscaling-groups", ["aws:autoscaling:groupName"]],
  ["ecs-services", ["aws:ecs:clusterName", "aws:ecs:serviceName"]],
]);

/**
 * Gives the charges of a parent's children that lack an inherited tag: those that were scanned, and
 * those that only the bill still knows, if their rows name the parent.
 */
export function costOfChildren(
  { inventory, rules }: PlanWithInputs,
  costs: Costs,
): (children: readonly FoundResource[], parent: FoundResource) => number {
  const { resources, accountId } = inventory;
  const { matched } = matchCosts(resources, costs, accountId);
  const find = resourceFinder(resources, accountId);
  const keys = distinct(rules.mapping.inherit.map(({ name }) => name));
  const lacksOne = (tags: RowTags): boolean =>
    keys.some((key) => !realValue(rules, key, billedValue(tags, key)));

  const unscanned = new Map<string, number>();
  for (const group of costs.accounts.get(accountId)?.groups ?? []) {
    const tags = group.tags();
    if (group.isCredit || !lacksOne(tags)) continue;
    for (const [kind, tagNames] of PARENT_TAGS) {
      const names = tagNames.map((key) => billedValue(tags, key));
      for (const billed of names.every(Boolean) ? group.resources : []) {
        const parent = [
          kind,
          parseArn(billed.name).region || billed.region,
          names.join("/"),
        ].join();
        if (!find(billed)) unscanned.set(parent, (unscanned.get(parent) ?? 0) + billed.cost);
      }
    }
  }
  return (children, { kind, region, arn }) => {
    const name = arn.replace(/^.*?:(autoScalingGroupName|service)\//, "");
    // Not every file names a row's region.
    const gone = sumBy([region, ""], (it) => unscanned.get([kind, it, name].join()) ?? 0);
    return rounded(gone + sumBy(children, (child) => matched.get(child) ?? 0));
  };
}
