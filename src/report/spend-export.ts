import { stringify } from "csv-stringify/sync";
import { groupBy } from "../lists";
import type { AnyPlan } from "../plan/organization";
import { allocatedIn, groupedByKey, rounded, sumBy } from "../plan/spend-sums";
import type { Spend } from "../plan/spend-types";
import type { Coverage } from "../plan/types";
import { FORMULA } from "./plan-csv";
import { printable } from "./printable";
import { reportOn, sumOfCoverage, type Report } from "./spend-report";
import { accountLabel, shareOf } from "./spend-words";

interface Row {
  readonly figure: string;
  readonly tag?: string;
  readonly name?: string;
  readonly unit?: string;
  readonly before?: number;
  /** Default: as before. */
  readonly after?: number;
}

const COLUMNS = ["figure", "tag", "name", "unit", "before", "after"];

/** The report's figures for programs. */
export function reportAsJson(plans: readonly AnyPlan[]): string {
  const report = reportOn(plans);
  const [spend, ...others] = report.spends.map((it) => ({ ...it, billedAccounts: undefined }));
  const data = {
    accounts: accountsOf(report),
    unreached: report.unreached,
    missingShards: report.missingShards,
    coverage: coverageOf(report),
    spend,
    otherCurrencies: others.length > 0 ? others : undefined,
  };
  // JSON leaves some characters as they are that a terminal would act on.
  return JSON.stringify(data, null, 2).split("\n").map(printable).join("\n");
}

/** The same figures, one to a row. */
export function reportAsCsv(plans: readonly AnyPlan[]): string {
  const report = reportOn(plans);
  const rows: Row[] = [
    ...report.spends.flatMap(spendRows),
    ...coverageOf(report).flatMap(({ key, now, after }) =>
      (["real", "default", "missing"] as const).map((name) => ({
        figure: "coverage",
        tag: key,
        name,
        unit: "resources",
        before: now[name],
        after: after[name],
      })),
    ),
    ...accountsOf(report)
      .filter(({ unread }) => unread > 0)
      .map((it) => ({
        figure: "unread",
        name: accountLabel(it),
        unit: "reads",
        before: it.unread,
      })),
    ...report.unreached.map((it) => ({
      figure: "unreached",
      name: `${accountLabel(it)}: ${it.reason}`,
    })),
    ...report.missingShards.map((name) => ({ figure: "missing shard", name })),
  ];
  const text = (cell = ""): string => `${FORMULA.test(cell) ? "'" : ""}${printable(cell)}`;
  // Without an exponent, which not every spreadsheet reads.
  const figure = (cell?: number): string => cell?.toFixed(10).replace(/\.?0+$/, "") ?? "";
  const lines = rows.map(({ before, after = before, ...row }) => [
    ...[row.figure, row.tag, row.name, row.unit].map(text),
    ...[before, after].map(figure),
  ]);
  return stringify([COLUMNS, ...lines], { quoted_match: ";" });
}

interface AccountCounts {
  readonly accountId: string;
  readonly name?: string;
  readonly scanned: number;
  readonly toChange: number;
  readonly unread: number;
}

function accountsOf({ plans, names }: Report): AccountCounts[] {
  return groupBy(plans, ({ accountId }) => accountId).map((own) => ({
    accountId: own[0].accountId,
    name: names.get(own[0].accountId),
    scanned: sumBy(own, ({ scanned }) => scanned),
    toChange: sumBy(own, ({ resources }) => resources.length),
    unread: sumBy(own, ({ unread }) => unread.length),
  }));
}

function coverageOf({ plans }: Report): { key: string; now: Coverage; after: Coverage }[] {
  return groupedByKey(plans.flatMap(({ coverage }) => coverage)).map((rows) => ({
    key: rows[0].key,
    now: sumOfCoverage(rows, "now"),
    after: sumOfCoverage(rows, "after"),
  }));
}

function spendRows(spend: Spend): Row[] {
  const { charges, allTags, period } = spend;
  const shares = [...spend.allocation, ...(allTags ? [{ key: undefined, ...allTags }] : [])];
  const rows: Row[] = [
    { figure: "period", name: period && `${period.from} to ${period.to}`, unit: "" },
    { figure: "basis", name: spend.basis, unit: "" },
    ...(["charges", "total", "invoiced"] as const).map((figure) => ({
      figure,
      before: spend[figure],
    })),
    ...spend.credits.map(({ name, cost }) => ({ figure: "credits", name, before: cost })),
    ...spend.parts.map(({ id, cost }) => ({ figure: "part", name: id, before: cost })),
    ...shares.flatMap(({ key: tag, before, after }) => [
      { figure: "allocated", tag, before, after },
      {
        figure: "share",
        tag,
        unit: "%",
        before: shareOf(before, charges),
        after: shareOf(after, charges),
      },
    ]),
    ...spend.allocation.flatMap(({ key: tag, before, after, byValue }) => [
      ...byValue.map(({ value: name, ...costs }) => ({ figure: "value", tag, name, ...costs })),
      {
        figure: "unallocated",
        tag,
        before: rounded(charges - before),
        after: rounded(charges - after),
      },
    ]),
    ...spend.gaps.flatMap(({ key: tag, parts }) =>
      parts.map(({ id, cost }) => ({ figure: "gap", tag, name: id, after: cost })),
    ),
    ...spend.months.flatMap((it) => [
      { figure: "month charges", name: it.month, before: it.charges },
      ...spend.allocation.map(({ key: tag }) => ({
        figure: "month allocated",
        tag,
        name: it.month,
        before: allocatedIn(it, tag),
      })),
    ]),
    ...(spend.accounts ?? []).flatMap((it) => [
      {
        figure: it.hasPlan ? "account charges" : "account charges without plan",
        name: accountLabel(it),
        before: it.charges,
      },
      ...it.allocation.map(({ key: tag, ...costs }) => ({
        figure: "account allocated",
        tag,
        name: accountLabel(it),
        ...costs,
      })),
    ]),
    ...spend.warnings.map((name) => ({ figure: "warning", name, unit: "" })),
  ];
  return rows.map((row) => ({ unit: spend.currency, ...row }));
}
