import type { Kind } from "../kinds/machinery/kind";
import { remembered } from "../lists";
import { compareRefs, nameOf, parseArn, refOf } from "../resources";
import type { Rules } from "../rules/types";
import type { FoundResource, Inventory } from "../scan/inventory";
import type { BilledResource, Costs } from "../sources/costs/types";
import { compareText, type Tags } from "../tags";
import { withChanges } from "./changes";
import { classOf } from "./coverage";
import { arnOf, matchCosts } from "./spend-matching";
import type { NamedCost, Spend } from "./spend-types";
import { activationWarnings } from "./spend-warnings";
import { parentsIn, subjectOf } from "./subject";
import type { Plan } from "./types";

type KnownKind = Pick<Kind, "name" | "arnPattern" | "reach">;

/** A plan with all that it was made from. */
export interface PlanWithInputs {
  readonly plan: Plan;
  readonly inventory: Inventory;
  readonly rules: Rules;
}

/** A scanned resource with its tags before and after the plan. Both are empty if it was not read. */
export interface TagsBeforeAndAfter {
  readonly resource: FoundResource;
  readonly before: Tags;
  readonly after: Tags;
  /** Excluded or unread, so that no rule can give it a value. */
  readonly isLeftAlone: boolean;
}

/** The worksheet lists them all. */
export const TOP_RESOURCES_KEPT = 20;

export function tagsBeforeAndAfter({
  plan,
  inventory,
  rules,
}: PlanWithInputs): (found: FoundResource) => TagsBeforeAndAfter {
  const changes = new Map(plan.resources.map((resource) => [nameOf(resource), resource.changes]));
  const findParent = parentsIn(inventory);
  return (resource) => {
    const before = new Map(resource.tags);
    const subject = subjectOf(rules, resource, findParent);
    return {
      resource,
      before,
      after: withChanges(before, changes.get(nameOf(resource)) ?? []),
      isLeftAlone: resource.excluded === true || !subject || rules.excludes(subject),
    };
  };
}

export function hasRealValue(rules: Rules, tags: Tags, key: string): boolean {
  return classOf(tags.get(key), rules.defaults.get(key)) === "real";
}

/** Costs come from the files and tags from the account. `kinds` are all that could be managed. */
export function spendOf(planned: PlanWithInputs, costs: Costs, kinds: readonly KnownKind[]): Spend {
  const { plan, inventory, rules } = planned;
  const { matched, unmatched } = matchCosts(inventory.resources, costs, inventory.accountId);
  const tagsOf = tagsBeforeAndAfter(planned);
  const priced = [...matched]
    .map(([resource, cost]) => ({ ...tagsOf(resource), cost }))
    .sort((a, b) => b.cost - a.cost || compareRefs(a.resource, b.resource));

  const byTag = rules.managedTags.map((key) => ({
    key,
    before: sumOf(priced.filter(({ before }) => hasRealValue(rules, before, key))),
    after: sumOf(priced.filter(({ after }) => hasRealValue(rules, after, key))),
  }));
  const unallocated = rules.managedTags.map((key) => {
    const lacking = priced.filter((it) => !it.isLeftAlone && !hasRealValue(rules, it.after, key));
    const costly = lacking.filter(({ cost }) => cost > 0);
    const dearest = costly
      .slice(0, TOP_RESOURCES_KEPT)
      .map(({ resource, cost }) => ({ ...refOf(resource), cost: rounded(cost) }));
    return { key, cost: sumOf(lacking), count: costly.length, dearest };
  });

  const { currency, column, period, resources, others, keys } = costs;
  const hasRows = resources.length + others.length > 0;
  return {
    currency,
    column,
    ...(period && { period }),
    total: rounded(sumOf(resources) + sumOf(others)),
    matched: sumOf(priced),
    byTag,
    unallocated,
    ...outsideScan(unmatched, inventory, kinds),
    untaggable: ranked(others),
    warnings: [
      ...costs.warnings,
      ...(hasRows ? activationWarnings(rules.managedTags, plan.resources, keys) : []),
    ],
  };
}

function outsideScan(
  unmatched: readonly BilledResource[],
  inventory: Inventory,
  kinds: readonly KnownKind[],
): Pick<Spend, "unmanaged" | "otherRegions" | "notFound"> {
  const unmanaged: NamedCost[] = [];
  const otherRegions: NamedCost[] = [];
  const notFound: NamedCost[] = [];
  const kindsOf = kindFinder(kinds, inventory.accountId);
  for (const billed of unmatched) {
    const { cost } = billed;
    const arn = arnOf(billed) ?? "";
    const candidates = kindsOf(arn);
    const managed = candidates.find(({ name }) => inventory.kinds.includes(name));
    const region = parseArn(arn).region || billed.region;
    if (candidates[0] && !managed) {
      unmanaged.push({ name: candidates[0].name, cost });
    } else if (managed && managed.reach !== "global" && isOtherRegion(region, inventory)) {
      otherRegions.push({ name: region, cost });
    } else {
      notFound.push(billed);
    }
  }
  return {
    unmanaged: ranked(unmanaged),
    otherRegions: ranked(otherRegions),
    notFound: sumOf(notFound),
  };
}

function isOtherRegion(region: string, { regions }: Inventory): boolean {
  return /^[a-z]+(-[a-z]+)+-\d+$/.test(region) && !regions.includes(region);
}

/** The kinds that would list an ARN, the best first. None if it is not this account's to tag. */
function kindFinder(
  kinds: readonly KnownKind[],
  accountId: string,
): (arn: string) => Omit<KnownKind, "arnPattern">[] {
  const byShape = new Map<string, Omit<KnownKind, "arnPattern">[]>();
  return (arn) => {
    const { service, accountId: account, resource: rest } = parseArn(arn);
    if (arn === "" || (account !== "" && account !== accountId)) return [];
    // A bill may name a million tasks and snapshots, which differ only in their long ids.
    const shape = `${service}:${account}:${rest.replace(/[0-9a-f-]{12,}/g, "0")}`;
    return remembered(byShape, shape, () => {
      const type = /^([A-Za-z][\w-]*)[/:]/.exec(rest)?.[1];
      const adapters = kinds.filter(({ arnPattern }) => arnPattern.test(arn));
      // With no account and no adapter it is AWS's own, such as a foundation model.
      if (adapters.length === 0 && account === "" && service !== "ec2") return [];
      const indexed = [...(type === undefined ? [] : [`${service}:${type}`]), service];
      return [
        ...adapters,
        ...indexed.map((name) => ({ name: `indexed:${name}`, reach: "regional" as const })),
      ];
    });
  };
}

/** Added up by name, the most expensive first, without those that come to nothing. */
export function ranked(costs: readonly NamedCost[]): NamedCost[] {
  const sums = new Map<string, number>();
  for (const { name, cost } of costs) sums.set(name, (sums.get(name) ?? 0) + cost);
  return [...sums]
    .map(([name, cost]) => ({ name, cost: rounded(cost) }))
    .filter(({ cost }) => cost !== 0)
    .sort((a, b) => b.cost - a.cost || compareText(a.name, b.name));
}

export function sumOf(items: readonly { readonly cost: number }[]): number {
  return rounded(items.reduce((sum, { cost }) => sum + cost, 0));
}

/** Drops the noise of binary fractions, and keeps the ten decimals that AWS bills to. */
export function rounded(cost: number): number {
  return Number(Number(cost.toPrecision(14)).toFixed(10)) + 0;
}
