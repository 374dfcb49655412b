import * as z from "zod";
import { mergeParts, sumOf } from "./spend-sums";
import {
  firstSpendSchema,
  spendSchema as currentSpendSchema,
  type FirstSpend,
  type NamedCost,
  type Part,
  type Spend,
} from "./spend-types";

/** A saved `spend` of any release. */
export const spendSchema = z.preprocess((saved) => {
  const isFirstForm = typeof saved === "object" && saved !== null && !("charges" in saved);
  const first = isFirstForm ? firstSpendSchema.safeParse(saved).data : undefined;
  return first ? withLaterFields(first) : saved;
}, currentSpendSchema);

/** The first release read billed cost, and no tags from the bill. So only scanned resources count. */
function withLaterFields(spend: FirstSpend): Spend {
  const part = (id: Part["id"], costs: readonly NamedCost[]): Part => {
    const details = costs.filter(({ cost }) => cost > 0);
    return { id, cost: sumOf(details), details };
  };
  const matched = Math.max(spend.matched, 0);
  const outside = [
    part("unmanaged", spend.unmanaged),
    part("otherRegions", spend.otherRegions),
    { id: "notFound" as const, cost: Math.max(spend.notFound, 0), details: [] },
    part("noResource", spend.untaggable),
  ];
  const charges = sumOf([{ cost: matched }, ...outside]);
  const credits = sumOf([{ cost: spend.total }, { cost: -charges }]);
  const within = (cost: number, most: number): number => Math.max(0, Math.min(cost, most));
  const allocation = spend.byTag.map(({ key, before, after }) => ({
    key,
    before: within(before, matched),
    after: within(after, matched),
    byValue: [],
  }));
  const gaps = allocation.map(({ key, after }) => {
    const { cost = 0, count, dearest = [] } = spend.unallocated.find((it) => it.key === key) ?? {};
    const details = dearest.map(({ id, ...rest }) => ({ name: id, ...rest }));
    const scanned = { id: "scanned" as const, cost: within(cost, matched - after), count, details };
    const excluded = { id: "excluded" as const, cost: matched - after - scanned.cost, details: [] };
    const byAccount = outside.map((it) => (it.id === "noResource" ? { ...it, details: [] } : it));
    return { key, parts: mergeParts([scanned, excluded, ...byAccount]) };
  });
  return {
    ...spend,
    basis: "billed",
    invoiced: spend.total,
    charges,
    credits: credits === 0 ? [] : [{ name: "Credit", cost: credits }],
    allocation,
    months: [],
    parts: mergeParts([{ id: "scanned", cost: matched, details: [] }, ...outside]),
    gaps,
    billedAccounts: [],
  };
}
