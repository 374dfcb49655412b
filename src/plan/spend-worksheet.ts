import { compareRefs, refOf, type ResourceRef } from "../resources";
import type { Costs } from "../sources/costs/types";
import { hasRealValue, tagsBeforeAndAfter, type PlanWithInputs } from "./spend";
import { matchCosts } from "./spend-matching";

export interface WorksheetRow extends ResourceRef {
  readonly arn: string;
  /** Its `Name` tag. */
  readonly name: string;
  /** Unset without cost files. */
  readonly cost?: number;
  /** For each of the worksheet's tags, the real value after the plan, or else nothing. */
  readonly values: readonly string[];
}

export interface Worksheet {
  readonly tags: readonly string[];
  /** The most expensive first. */
  readonly rows: readonly WorksheetRow[];
}

/** The resources that the mapping may tag, and leaves without a real value for one of `tags`. */
export function worksheetOf(
  planned: PlanWithInputs,
  tags: readonly string[],
  costs?: Costs,
): Worksheet {
  const { resources, accountId } = planned.inventory;
  const matched = costs && matchCosts(resources, costs, accountId).matched;
  const rows = resources
    .map(tagsBeforeAndAfter(planned))
    .flatMap(({ resource, after, isLeftAlone }) => {
      const values = tags.map((key) =>
        hasRealValue(planned.rules, after, key) ? (after.get(key) ?? "") : "",
      );
      if (isLeftAlone || !values.includes("")) return [];
      const cost = matched && (matched.get(resource) ?? 0);
      return { ...refOf(resource), arn: resource.arn, name: after.get("Name") ?? "", cost, values };
    });
  return { tags, rows: rows.sort((a, b) => (b.cost ?? 0) - (a.cost ?? 0) || compareRefs(a, b)) };
}
