import { groupBy } from "../../lists";
import { compareText } from "../../tags";
import { distinct, plural, someOf } from "../../words";
import { HOW_TO_GET_IDS } from "./columns";
import { checkResourceCount, type Findings, type Sum, type Tally } from "./tally";
import type { Costs } from "./types";

/** Keeps each month's latest delivery, as the deliveries are read. */
export class LatestDeliveries {
  private readonly months = new Map<string, readonly [Tally, ...Tally[]]>();
  private readonly superseded = new Set<string>();

  add(tallies: readonly Tally[]): void {
    // Without a month, nothing shows that two folders repeat each other.
    const monthOf = ({ month, delivery }: Tally): string => month || delivery.folder;
    for (const offered of groupBy(tallies, monthOf)) {
      const month = monthOf(offered[0]);
      const kept = this.months.get(month);
      if (kept) this.superseded.add(month);
      if (!kept || isLater(offered, kept)) this.months.set(month, offered);
    }
  }

  costs(location: string, findings: Findings): Costs {
    const sumOf = (group: readonly Tally[], fact: "rows" | "total"): number =>
      group.reduce((sum, tally) => sum + tally[fact], 0);
    const [counted = [], ...foreign] = groupBy(
      [...this.months.values()].flat(),
      ({ currency }) => currency,
    ).sort(
      (a, b) => sumOf(b, "rows") - sumOf(a, "rows") || compareText(a[0].currency, b[0].currency),
    );
    const currency = counted[0]?.currency ?? "USD";
    const resources = resourcesOf(location, counted);
    const others = groupBy(
      counted.flatMap((tally) => [...tally.others]),
      ([name]) => name,
    ).map((group) => ({ name: group[0][0], cost: group.reduce((sum, it) => sum + it[1], 0) }));

    const warnings = [
      ...findings.warnings,
      ...foreign.map(
        (group) =>
          `Only costs in ${currency} are counted. Left out: ${sumOf(group, "total").toFixed(2)} ${group[0].currency} in ${plural(sumOf(group, "rows"), "row")}.`,
      ),
      ...[...this.superseded].sort().map((month) => {
        const folder = this.months.get(month)?.[0].delivery.folder ?? "";
        return `Several folders hold costs of ${month}. Only the latest is counted: ${folder}`;
      }),
    ];
    if (counted.length === 0) warnings.push(noRows(findings));
    else if (resources.length === 0) warnings.push(`No row has a resource id. ${HOW_TO_GET_IDS}`);
    const [period, keys] = [periodOf(counted), findings.keys.keys()];
    return {
      currency,
      column: distinct(counted.map(({ column }) => column)).join(", "),
      ...(period && { period }),
      resources,
      others,
      ...(keys && { keys }),
      warnings,
    };
  }
}

/** The rows decide before the files' times do, which a copy may have changed. */
function isLater(a: readonly [Tally, ...Tally[]], b: readonly [Tally, ...Tally[]]): boolean {
  const lastUsage = (group: readonly Tally[]): number =>
    Math.max(...group.map((tally) => tally.lastUsage));
  return (
    (lastUsage(a) - lastUsage(b) || compareText(a[0].delivery.order, b[0].delivery.order)) >= 0
  );
}

function resourcesOf(location: string, [first, ...rest]: readonly Tally[]): Sum[] {
  const sums = first?.resources ?? new Map<string, Sum>();
  for (const { resources } of rest) {
    for (const sum of resources.values()) {
      const known = sums.get(sum.name);
      if (known) known.cost += sum.cost;
      else sums.set(sum.name, sum);
    }
    checkResourceCount(location, sums.size);
  }
  return [...sums.values()];
}

function periodOf(tallies: readonly Tally[]): Costs["period"] {
  // The files give the first moment after the usage.
  const ends = tallies.map(({ to, lastUsage }) => Math.max(to - 1, lastUsage));
  const from = Math.min(...tallies.map((tally) => tally.from));
  const day = (time: number): string => new Date(time).toISOString().slice(0, "YYYY-MM-DD".length);
  if (Number.isFinite(from)) return { from: day(from), to: day(Math.max(...ends)) };
  const months = tallies.flatMap(({ month }) => month || []).sort();
  const [first, last] = [months[0], months.at(-1)];
  return first && last ? { from: first, to: last } : undefined;
}

function noRows({ accountId, otherAccounts }: Findings): string {
  const others = someOf([...otherAccounts].sort(), 3);
  const only = others === "" ? "" : `, only of ${others}`;
  return `The cost files have no rows of account ${accountId}${only}.`;
}
