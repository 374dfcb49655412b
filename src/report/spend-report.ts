import { groupBy } from "../lists";
import { isOrganization, plansIn, type AnyPlan, type Unreached } from "../plan/organization";
import { mergeSpends, withNames, type BillSummary } from "../plan/spend-merging";
import type { Spend } from "../plan/spend-types";
import type { Coverage, CoverageRow, Plan } from "../plan/types";
import { compareText } from "../tags";
import { accountLabel } from "./spend-words";

/** What the HTML page, the JSON and the CSV of a report all show. */
export interface Report {
  /** By account. */
  readonly plans: readonly Plan[];
  readonly unreached: readonly Unreached[];
  /** Such as `2/8`. */
  readonly missingShards: readonly string[];
  /** One for each currency. */
  readonly spends: readonly Spend[];
  /** From Organizations, else from the bill. */
  readonly names: ReadonlyMap<string, string>;
}

/** The plans must not cover the same resources. */
export function reportOn(given: readonly AnyPlan[]): Report {
  const organizations = given.filter(isOrganization);
  const plans = given.flatMap(plansIn).sort((a, b) => compareText(a.accountId, b.accountId));
  const planned = new Set(plans.map(({ accountId }) => accountId));
  const unreached = groupBy(
    organizations.flatMap((it) => it.unreached.filter(({ accountId }) => !planned.has(accountId))),
    ({ accountId }) => accountId,
  ).map(([first]) => first);
  const bills = [...plans, ...organizations].flatMap(({ spend }) => spend ?? []);
  const names = new Map(
    [
      ...bills.flatMap(({ billedAccounts }) => billedAccounts),
      ...organizations.flatMap((it) => [...it.accounts, ...it.unreached]),
    ].flatMap(({ accountId, name }) => (name ? [[accountId, name] as const] : [])),
  );
  const shards = organizations.flatMap(({ shard }) => shard ?? []);
  const count = Number(shards[0]?.split("/")[1] ?? 0);
  const missingShards = Array.from({ length: count }, (_, at) => [at + 1, count].join("/")).filter(
    (shard) => !shards.includes(shard),
  );
  return { plans, unreached, missingShards, names, spends: spendsOf(plans, bills, names) };
}

/** The same report, for one account that has a plan. */
export function accountIn({ plans, names }: Report, accountId: string): Report {
  const own = plans.filter((plan) => plan.accountId === accountId);
  const bills = own.flatMap(({ spend }) => (spend ? { ...spend, billedAccounts: [] } : []));
  return {
    plans: own,
    unreached: [],
    missingShards: [],
    names,
    spends: spendsOf(own, bills, names),
  };
}

export function labelIn({ names }: Report, accountId: string): string {
  return accountLabel({ accountId, name: names.get(accountId) });
}

export function sumOfCoverage(rows: readonly CoverageRow[], moment: "now" | "after"): Coverage {
  const of = (state: keyof Coverage): number =>
    rows.reduce((count, row) => count + row[moment][state], 0);
  return { real: of("real"), default: of("default"), missing: of("missing") };
}

function spendsOf(
  plans: readonly Plan[],
  bills: readonly BillSummary[],
  names: Report["names"],
): Spend[] {
  return groupBy(bills, ({ currency }) => currency).map((same) => {
    const priced = plans.flatMap(({ accountId, spend }) =>
      spend?.currency === same[0].currency ? { accountId, spend } : [],
    );
    return withNames(mergeSpends(priced, same), (accountId) => names.get(accountId));
  });
}
