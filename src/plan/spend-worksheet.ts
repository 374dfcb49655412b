import { groupBy, remembered } from "../lists";
import { compareRefs, refOf, type ResourceRef } from "../resources";
import type { FoundResource } from "../scan/inventory";
import type { Costs } from "../sources/costs/types";
import { compareText, type Tags } from "../tags";
import { distinct } from "../words";
import { realValue } from "./spend-figures";
import { matchCosts } from "./spend-matching";
import { tagsBeforeAndAfter, type PlanWithInputs } from "./spend-places";

export interface WorksheetRow extends ResourceRef {
  /** Set in the worksheet of an organization. */
  readonly account?: { readonly accountId: string; readonly name?: string };
  readonly arn: string;
  /** With that of its children. Unset without cost files. */
  readonly cost?: number;
  /** The worksheet's tags for which it needs a value. */
  readonly missing: readonly string[];
  /** The resources that are not listed because they would inherit from this one. */
  readonly children: readonly { readonly kind: string; readonly count: number }[];
  /** After the plan. */
  readonly tags: Tags;
}

export interface Worksheet {
  readonly tags: readonly string[];
  /** The most expensive first. */
  readonly rows: readonly WorksheetRow[];
  /** The tags that children get only once the mapping has an `inherit` rule for them. */
  readonly toInherit: readonly string[];
  /** Whether a missing value is a placeholder that only `overwrite` would replace. */
  readonly needsOverwrite: boolean;
}

/** The nearest parents from which a resource would inherit a tag. */
export type OwnersOf = (resource: FoundResource, key: string) => readonly FoundResource[];

/** The resources that the mapping may tag, and leaves without a real value for one of `keys`. */
export function worksheetOf(
  planned: PlanWithInputs,
  keys: readonly string[],
  costs: Costs | undefined,
  ownersOf: OwnersOf,
): Worksheet {
  const { rules, inventory } = planned;
  const matched = costs && matchCosts(inventory.resources, costs, inventory.accountId).matched;
  const lacking = new Map(
    inventory.resources
      .map(tagsBeforeAndAfter(planned))
      .flatMap(({ resource, after, isLeftAlone }) => {
        const missing = keys.filter((key) => !realValue(rules, key, after.get(key)));
        return isLeftAlone || missing.length === 0 ? [] : [[resource, { after, missing }] as const];
      }),
  );
  const holdsPlaceholder = (resource: FoundResource, key: string): boolean =>
    rules.isReal(key, lacking.get(resource)?.after.get(key));

  /** The resource to ask about: the topmost one whose value this one would inherit. */
  function askFor(
    key: string,
    resource: FoundResource,
    below: readonly FoundResource[] = [],
  ): FoundResource {
    const owners = holdsPlaceholder(resource, key) ? [] : ownersOf(resource, key);
    const canPassOn = (owner: FoundResource): boolean =>
      lacking.get(owner)?.missing.includes(key) === true && !below.includes(owner);
    if (!owners.every(canPassOn)) return resource;
    const [top = resource, ...others] = new Set(
      owners.map((it) => askFor(key, it, [...below, resource])),
    );
    return others.length === 0 ? top : resource;
  }

  const asked = new Map<FoundResource, Set<string>>();
  const childrenOf = new Map<FoundResource, FoundResource[]>();
  const inherited = new Set<string>();
  for (const [resource, { missing }] of lacking) {
    const tops = missing.map((key) => {
      const top = askFor(key, resource);
      remembered(asked, top, () => new Set()).add(key);
      if (top !== resource) inherited.add(key);
      return top;
    });
    // Its cost stands in one row only.
    if (tops[0] && !tops.includes(resource))
      remembered(childrenOf, tops[0], () => []).push(resource);
  }

  const rows = [...asked].map(([resource, missing]): WorksheetRow => {
    const children = childrenOf.get(resource) ?? [];
    return {
      ...refOf(resource),
      arn: resource.arn,
      cost: matched && [resource, ...children].reduce((sum, it) => sum + (matched.get(it) ?? 0), 0),
      missing: keys.filter((key) => missing.has(key)),
      children: groupBy(children, ({ kind }) => kind).map((same) => ({
        kind: same[0].kind,
        count: same.length,
      })),
      tags: lacking.get(resource)?.after ?? new Map(),
    };
  });
  return {
    tags: keys,
    rows: rows.sort(compareRows),
    toInherit: keys.filter(
      (key) => inherited.has(key) && !rules.mapping.inherit.some(({ name }) => name === key),
    ),
    needsOverwrite: [...asked].some(([resource, missing]) =>
      [...missing].some((key) => holdsPlaceholder(resource, key)),
    ),
  };
}

/** One worksheet for several accounts, whose rows name theirs. */
export function mergeWorksheets(
  tags: readonly string[],
  accounts: readonly { accountId: string; name?: string; worksheet: Worksheet }[],
): Worksheet {
  const rows = accounts.flatMap(({ accountId, name, worksheet }) =>
    worksheet.rows.map((row) => ({ ...row, account: { accountId, name } })),
  );
  return {
    tags,
    rows: rows.sort(compareRows),
    toInherit: distinct(accounts.flatMap(({ worksheet }) => worksheet.toInherit)),
    needsOverwrite: accounts.some(({ worksheet }) => worksheet.needsOverwrite),
  };
}

function compareRows(a: WorksheetRow, b: WorksheetRow): number {
  return (
    (b.cost ?? 0) - (a.cost ?? 0) ||
    compareText(a.account?.accountId ?? "", b.account?.accountId ?? "") ||
    compareRefs(a, b)
  );
}
