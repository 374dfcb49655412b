import { costError } from "./files";

/**
 * Each fact's columns in FOCUS and in CUR, the preferred first. Without case and signs, the legacy
 * `lineItem/ResourceId` and CUR 2.0's `line_item_resource_id` are one name.
 */
const COLUMNS = {
  cost: ["BilledCost", "lineItem/UnblendedCost"],
  resource: ["ResourceId", "lineItem/ResourceId"],
  account: ["SubAccountId", "lineItem/UsageAccountId"],
  payer: ["BillingAccountId", "bill/PayerAccountId"],
  currency: ["BillingCurrency", "lineItem/CurrencyCode"],
  category: ["ChargeCategory", "lineItem/LineItemType"],
  service: ["ServiceName", "lineItem/ProductCode"],
  region: ["RegionId", "product/regionCode", "product/region"],
  month: ["BillingPeriodStart", "bill/BillingPeriodStartDate"],
  start: ["ChargePeriodStart", "lineItem/UsageStartDate"],
  end: ["ChargePeriodEnd", "lineItem/UsageEndDate"],
  tags: ["resource_tags", "Tags"],
} as const;

export type Fact = keyof typeof COLUMNS;

/** Where each fact stands in a file's rows. */
export type Layout = Readonly<Partial<Record<Fact, number>>>;

export const HOW_TO_GET_IDS =
  'In Billing and Cost Management, Data Exports, create the export with "Include resource IDs" ticked, or create a FOCUS export, which always has them.';

export function folded(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

function indexOf(fact: Fact, names: readonly string[]): number | undefined {
  return COLUMNS[fact].map((name) => names.indexOf(folded(name))).find((index) => index >= 0);
}

export function isHeader(cells: readonly string[]): boolean {
  return indexOf("cost", cells.map(folded)) !== undefined;
}

export function notACostFile(path: string): Error {
  return costError(
    path,
    "it has no column BilledCost, lineItem/UnblendedCost or line_item_unblended_cost. Give a FOCUS export or a Cost and Usage Report, with no other tables in its folder.",
  );
}

export function layoutOf(path: string, header: readonly string[]): Layout {
  const names = header.map(folded);
  const facts = Object.keys(COLUMNS) as Fact[];
  const layout: Layout = Object.fromEntries(facts.map((fact) => [fact, indexOf(fact, names)]));
  if (layout.cost === undefined) throw notACostFile(path);
  if (layout.resource === undefined) {
    const problem = `it has no resource ids, so its costs cannot be matched to resources. ${HOW_TO_GET_IDS}`;
    throw costError(path, problem);
  }
  return layout;
}

/** What a reader of one file format hands its rows to. */
export interface Table {
  readonly layout: Layout;
  /** `cell` gives this row's value in a column. `place` is its line, or its number in Parquet. */
  readonly add: (cell: (column: number) => unknown, place: number) => void;
  /** Takes a value of the column of tags. */
  readonly addTags: (tags: unknown) => void;
}

export interface TableSource {
  readonly path: string;
  readonly header: readonly string[];
  readonly unit: "line" | "row";
  /** Whether `1,5` is a number, as where a spreadsheet puts semicolons between cells. */
  readonly decimalComma?: boolean;
}

export type OpenTable = (source: TableSource) => Table;
