import { groupBy } from "../lists";
import { compareText } from "../tags";
import { distinct } from "../words";
import { ranked, rounded, sumOf } from "./spend";
import type { Spend } from "./spend-types";

export interface AccountSpend {
  readonly accountId: string;
  readonly spend: Spend;
}

/** The spend of plans in one currency that cover different resources. */
export function mergeSpends(plans: readonly [AccountSpend, ...AccountSpend[]]): Spend {
  const spends = plans.map(({ spend }) => spend);
  const accounts = groupBy(plans, ({ accountId }) => accountId).map(outsideScans);
  const sum = <T>(items: readonly T[], of: (item: T) => number): number =>
    rounded(items.reduce((total, item) => total + of(item), 0));
  const byKey = <T extends { key: string }>(of: (spend: Spend) => readonly T[]): [T, ...T[]][] =>
    groupBy(spends.flatMap(of), ({ key }) => key).sort((a, b) => compareText(a[0].key, b[0].key));
  const days = spends.flatMap(({ period }) => (period ? [period.from, period.to] : [])).sort();
  const [from, to] = [days[0], days.at(-1)];
  return {
    currency: plans[0].spend.currency,
    column: distinct(spends.flatMap(({ column }) => column || [])).join(", "),
    ...(from && to && { period: { from, to } }),
    total: sum(accounts, ({ total }) => total),
    matched: sum(spends, ({ matched }) => matched),
    byTag: byKey(({ byTag }) => byTag).map((tags) => ({
      key: tags[0].key,
      before: sum(tags, ({ before }) => before),
      after: sum(tags, ({ after }) => after),
    })),
    unallocated: byKey(({ unallocated }) => unallocated).map((tags) => ({
      key: tags[0].key,
      cost: sumOf(tags),
      count: sum(tags, ({ count }) => count),
      dearest: tags.flatMap(({ dearest }) => dearest).sort((a, b) => b.cost - a.cost),
    })),
    unmanaged: ranked(accounts.flatMap(({ unmanaged }) => unmanaged)),
    otherRegions: ranked(accounts.flatMap(({ otherRegions }) => otherRegions)),
    notFound: sum(accounts, ({ notFound }) => notFound),
    untaggable: ranked(accounts.flatMap(({ untaggable }) => untaggable)),
    warnings: distinct(spends.flatMap(({ warnings }) => warnings)),
  };
}

/**
 * Each plan of an account has that account's whole bill, and what lies outside one plan may lie
 * inside another. So the bill counts once, and of the rest only the sum is known.
 */
function outsideScans(
  plans: readonly [AccountSpend, ...AccountSpend[]],
): Pick<Spend, "total" | "unmanaged" | "otherRegions" | "notFound" | "untaggable"> {
  if (plans.length === 1) return plans[0].spend;
  const { total, untaggable } = plans.reduce((a, b) =>
    b.spend.total > a.spend.total ? b : a,
  ).spend;
  const matched = plans.reduce((sum, { spend }) => sum + spend.matched, 0);
  const notFound = rounded(total - matched - sumOf(untaggable));
  return { total, unmanaged: [], otherRegions: [], notFound, untaggable };
}
