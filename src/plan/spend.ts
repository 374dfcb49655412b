import { remembered } from "../lists";
import { compareRefs, refOf, type ResourceRef } from "../resources";
import type { Rules } from "../rules/types";
import type { AccountCosts, Costs, RowGroup } from "../sources/costs/types";
import type { Tags } from "../tags";
import {
  billedAccountOf,
  byBillAlone,
  FigureSums,
  firstOf,
  realValue,
  rowValuesIn,
  type AccountFacts,
  type Values,
} from "./spend-figures";
import {
  placesIn,
  type KnownKind,
  type Place,
  type PlanWithInputs,
  type TagsBeforeAndAfter,
} from "./spend-places";
import { PartSums, ranked, rounded, sumBy, sumOf, TOP_RESOURCES_KEPT } from "./spend-sums";
import type { FirstSpend, Spend } from "./spend-types";
import { accountTagWarnings, activationWarnings } from "./spend-warnings";

const NO_ROWS: AccountCosts = { invoiced: 0, lastDay: 0, groups: [] };

/**
 * A charge takes its value from the first of these that has one:
 *
 * 1. its resource's tags, now and after the plan, if they were read; else the row's own tags;
 * 2. its account's tags.
 *
 * `member` is given in an organization, whose plans need not each hold the other accounts' figures.
 */
export function spendOf(
  planned: PlanWithInputs,
  bill: Costs,
  kinds: readonly KnownKind[],
  member?: AccountFacts,
): Spend {
  const { plan, inventory, rules } = planned;
  const { accountId } = inventory;
  const keys = rules.managedTags;
  const facts = { accountId, tags: new Map(rules.sources.membership?.tags), ...member };
  const costs = bill.accounts.get(accountId) ?? NO_ROWS;
  const placeOf = placesIn(planned, costs, kinds);
  const valuesOf = rowValuesIn(costs, facts, rules, keys);
  const valuesIn = (tags: Tags): Values => keys.map((key) => realValue(rules, key, tags.get(key)));
  const [withPlan, withoutPlan] = [new FigureSums(keys), new FigureSums(keys)];
  const [parts, gaps] = [new PartSums(), keys.map(() => new PartSums())];
  const netSums = new NetSums();

  for (const group of costs.groups) {
    const { month, category, isCredit } = group;
    if (isCredit) for (const sums of [withPlan, withoutPlan]) sums.addCredits(group);
    const row = valuesOf(group);
    for (const billed of group.resources) {
      const { cost } = billed;
      const place = billed.name === "" ? placeWithoutResource(group, accountId) : placeOf(billed);
      netSums.add(place, group, billed);
      if (isCredit || cost === 0) continue;

      const own = row.own(place.where);
      const read = place.scanned?.resource.tags && place.scanned;
      const byRow = firstOf(own, row.account);
      const before = read ? firstOf(valuesIn(read.before), row.account) : byRow;
      const after = read ? firstOf(valuesIn(read.after), row.account) : byRow;
      const shown = firstOf(own, row.billedAccount);
      withPlan.addCharge(month, cost, { billed: shown, before, after });
      withoutPlan.addCharge(month, cost, { billed: shown, before: byRow, after: byRow });

      const name = place.part === "noResource" ? category : place.name;
      parts.add(place.part, cost, name === undefined ? undefined : { name });
      const withHeld = read?.withHeld && valuesIn(read.withHeld);
      gaps.forEach((gap, index) => {
        if (after[index] !== undefined) return;
        if (withHeld?.[index]) gap.add("held", cost);
        else addToGap(gap, place, cost, accountId);
      });
    }
  }

  const hasRows = costs !== NO_ROWS;
  const others = member ? [] : [...bill.accounts].filter(([id]) => id !== accountId);
  return {
    currency: bill.currency,
    column: hasRows ? bill.column : "",
    basis: bill.basis,
    ...(costs.period && { period: costs.period }),
    ...withPlan.figures(costs.invoiced),
    parts: parts.parts(),
    gaps: keys.map((key, index) => ({ key, parts: gaps[index]?.parts() ?? [] })),
    ...netSums.fields(rules),
    billedAccounts: [
      billedAccountOf(costs, facts, withoutPlan),
      ...others.map(([id, other]) => byBillAlone(other, { accountId: id }, rules, keys)),
    ],
    warnings: [
      ...bill.warnings,
      ...(hasRows ? activationWarnings(keys, plan.resources, bill.keys) : []),
      ...(hasRows ? accountTagWarnings(keys, [facts], bill.keys) : []),
    ],
  };
}

function placeWithoutResource({ category }: RowGroup, account: string): Place {
  const part = category === "Unused commitments" ? "unusedCommitments" : "noResource";
  return { part, where: { kind: "", account } };
}

/** A gap is broken down by what has to be tagged or scanned to close it. */
function addToGap(gap: PartSums, place: Place, cost: number, accountId: string): void {
  const { part, name, scanned } = place;
  if (part === "noResource" || part === "unusedCommitments") {
    gap.add("noResource", cost, { name: accountId });
  } else if (part === "scanned" && scanned) {
    const { id, kind, region } = scanned.resource;
    gap.add(part, cost, { name: id, kind, region });
  } else {
    gap.add(part, cost, name === undefined ? undefined : { name });
  }
}

type NetFields = Omit<FirstSpend, "currency" | "column" | "period" | "total" | "warnings"> &
  Pick<Spend, "heldResources">;

/** Adds up the fields in which a credit stays with its resource. */
class NetSums {
  private readonly scanned = new Map<TagsBeforeAndAfter, { cost: number; charges: number }>();
  private readonly named = {
    unmanaged: new Map<string, number>(),
    otherRegions: new Map<string, number>(),
    untaggable: new Map<string, number>(),
  };
  private notFound = 0;

  add(place: Place, group: RowGroup, { name, cost }: RowGroup["resources"][number]): void {
    const addTo = (sums: Map<string, number>, key = ""): void => {
      sums.set(key, (sums.get(key) ?? 0) + cost);
    };
    if (place.scanned) {
      const sum = remembered(this.scanned, place.scanned, () => ({ cost: 0, charges: 0 }));
      sum.cost += cost;
      if (!group.isCredit) sum.charges += cost;
    } else if (name === "") {
      addTo(this.named.untaggable, group.category);
    } else if (place.part === "unmanaged" || place.part === "otherRegions") {
      addTo(this.named[place.part], place.name);
    } else {
      this.notFound += cost;
    }
  }

  fields(rules: Rules): NetFields {
    const priced = [...this.scanned]
      .map(([scanned, sums]) => ({ ...scanned, ...sums }))
      .sort((a, b) => b.charges - a.charges || compareRefs(a.resource, b.resource));
    const has = (tags: Tags, key: string): boolean => Boolean(realValue(rules, key, tags.get(key)));
    const listOf = (sums: Map<string, number>): NetFields["unmanaged"] =>
      ranked([...sums].map(([name, cost]) => ({ name, cost })));
    const withCharges = (some: typeof priced): (ResourceRef & { cost: number })[] =>
      some.map(({ resource, charges }) => ({ ...refOf(resource), cost: rounded(charges) }));
    const held = priced.filter(({ withHeld, charges }) => withHeld && charges > 0);
    return {
      ...(held.length > 0 && { heldResources: withCharges(held) }),
      matched: sumOf(priced),
      byTag: rules.managedTags.map((key) => ({
        key,
        before: sumOf(priced.filter(({ before }) => has(before, key))),
        after: sumOf(priced.filter(({ after }) => has(after, key))),
      })),
      unallocated: rules.managedTags.map((key) => {
        const lacking = priced.filter(
          (it) => it.charges > 0 && !it.isLeftAlone && !has(it.after, key),
        );
        const dearest = withCharges(lacking.slice(0, TOP_RESOURCES_KEPT));
        return { key, cost: sumBy(lacking, (it) => it.charges), count: lacking.length, dearest };
      }),
      unmanaged: listOf(this.named.unmanaged),
      otherRegions: listOf(this.named.otherRegions),
      notFound: rounded(this.notFound),
      untaggable: listOf(this.named.untaggable),
    };
  }
}
