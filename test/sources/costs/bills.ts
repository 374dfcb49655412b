import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stringify } from "csv-stringify/sync";
import type { Costs } from "../../../src/sources/costs/types";

export const ACCOUNT = "111122223333";

export interface Row {
  id?: string;
  cost: number | string;
  account?: string;
  currency?: string;
  category?: string;
  service?: string;
  region?: string;
  /** The day of usage. Its month is the billing month. */
  day?: string;
  tags?: Record<string, string>;
  /** Further columns, by their heading. */
  more?: Record<string, string | number>;
}

const HEADERS = {
  focus:
    "ResourceId BilledCost SubAccountId BillingCurrency ChargeCategory ServiceName RegionId BillingPeriodStart ChargePeriodStart ChargePeriodEnd Tags",
  cur2: "line_item_resource_id line_item_unblended_cost line_item_usage_account_id line_item_currency_code line_item_line_item_type line_item_product_code product_region_code bill_billing_period_start_date line_item_usage_start_date line_item_usage_end_date resource_tags",
  legacy:
    "lineItem/ResourceId lineItem/UnblendedCost lineItem/UsageAccountId lineItem/CurrencyCode lineItem/LineItemType lineItem/ProductCode product/region bill/BillingPeriodStartDate lineItem/UsageStartDate lineItem/UsageEndDate resourceTags/user:team",
};
export type Format = keyof typeof HEADERS;

/** The header and the rows, as cells. */
export function tableOf(rows: readonly Row[], format: Format = "focus") {
  const more = [...new Set(rows.flatMap((row) => Object.keys(row.more ?? {})))];
  const cells = rows.map(({ day = "2026-09-01", tags, ...row }) => [
    row.id ?? (format === "focus" ? "NULL" : ""),
    String(row.cost),
    row.account ?? ACCOUNT,
    row.currency ?? "USD",
    row.category ?? "Usage",
    row.service ?? "",
    row.region ?? "",
    `${day.slice(0, 8)}01T00:00:00Z`,
    `${day}T00:00:00Z`,
    new Date(Date.parse(day) + 86_400_000).toISOString(),
    format === "legacy" ? (tags?.team ?? "") : JSON.stringify(tags ?? {}),
    ...more.map((heading) => String(row.more?.[heading] ?? "")),
  ]);
  return [[...HEADERS[format].split(" "), ...more], ...cells];
}

export function billOf(rows: readonly Row[], format?: Format) {
  return stringify(tableOf(rows, format));
}

/** CUR 2.0 with Parquet's own types for costs, times and tags. */
export function parquetOf(rows: readonly Row[], rowGroupSize = 2): Uint8Array {
  const { parquetWriteBuffer } = require("hyparquet-writer");
  const optional = { repetition_type: "OPTIONAL" };
  const text = { ...optional, type: "BYTE_ARRAY", converted_type: "UTF8" };
  const time = { ...optional, type: "INT64", converted_type: "TIMESTAMP_MILLIS" };
  const map = [
    { ...optional, name: "resource_tags", converted_type: "MAP", num_children: 1 },
    { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
    { ...text, name: "key", repetition_type: "REQUIRED" },
    { ...text, name: "value" },
  ];
  const [header, ...cells] = tableOf(rows, "cur2");
  const columns = header.map((name, index) => {
    const column = (schema: object[], read: (cell: string) => unknown) => {
      return { name, schema, data: cells.map((row) => read(row[index])) };
    };
    if (name === "resource_tags") return column(map, JSON.parse);
    if (/_(start|end)_date$/.test(name))
      return column([{ ...time, name }], (it) => BigInt(Date.parse(it)));
    if (name.endsWith("_cost")) {
      return column([{ ...optional, type: "DOUBLE", name }], (it) => (it ? Number(it) : null));
    }
    return column([{ ...text, name }], (it) => it || null);
  });
  const root = { name: "root", num_children: columns.length };
  const schema = [root, ...columns.flatMap((column) => column.schema)];
  const columnData = columns.map(({ name, data }) => ({ name, data }));
  return new Uint8Array(parquetWriteBuffer({ schema, columnData, rowGroupSize }));
}

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** An account's costs by resource, or by category for the rows that have none. */
export function sums(costs: Costs, accountId = ACCOUNT) {
  const byName: Record<string, number> = {};
  for (const { category, resources } of costs.accounts.get(accountId)?.groups ?? []) {
    for (const { name, cost } of resources) {
      byName[name || category] = (byName[name || category] ?? 0) + cost;
    }
  }
  return byName;
}
