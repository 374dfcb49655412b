import type { OrganizationPlan } from "../plan/organization";
import { andMore, numeral, plural } from "../words";

const COLUMNS = ["Account", "Id", "Scanned", "To change", "Status"];

/** Such as `11 of 12 accounts`, and the shard. */
export function accountsHeadline({ accounts, unreached, shard }: OrganizationPlan): string[] {
  const all = plural(accounts.length + unreached.length, "account");
  const reached = unreached.length === 0 ? all : `only ${numeral(accounts.length)} of ${all}`;
  return shard === undefined ? [reached] : [`shard ${shard}`, reached];
}

/** By name. Past `limit` rows, the accounts that need the least attention are left out. */
export function accountsTable(plan: OrganizationPlan, limit = Infinity): string[][] {
  const rows = [
    ...plan.unreached.map(({ name, accountId }) => ({
      urgency: Number.MAX_SAFE_INTEGER,
      cells: [name, accountId, "", "", "NOT REACHED"],
    })),
    ...plan.accounts.map(({ name, accountId, plan: { scanned, resources, skipped, unread } }) => {
      const settled = resources.length > 0 ? "changes pending" : "no changes";
      const left = skipped.length > 0 ? `, ${numeral(skipped.length)} left alone` : "";
      const status = unread.length > 0 ? "INCOMPLETE" : settled + left;
      return {
        urgency: resources.length + (unread.length > 0 ? Number.MAX_SAFE_INTEGER / 2 : 0),
        cells: [name, accountId, numeral(scanned), numeral(resources.length), status],
      };
    }),
  ];
  const shown = new Set(rows.toSorted((a, b) => b.urgency - a.urgency).slice(0, limit));
  return [
    COLUMNS,
    ...rows.filter((row) => shown.has(row)).map(({ cells }) => cells),
    ...andMore(rows.length - shown.size).map((rest) => COLUMNS.map((_, n) => (n ? "" : rest))),
  ];
}
