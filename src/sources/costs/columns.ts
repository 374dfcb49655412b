import { costError } from "./files";

/**
 * Each fact's columns in FOCUS and in CUR, the preferred first. Without case and signs, the legacy
 * `lineItem/ResourceId` and CUR 2.0's `line_item_resource_id` are one name.
 */
const COLUMNS = {
  cost: ["BilledCost", "lineItem/UnblendedCost"],
  resource: ["ResourceId", "lineItem/ResourceId"],
  account: ["SubAccountId", "lineItem/UsageAccountId"],
  accountName: ["SubAccountName", "lineItem/UsageAccountName"],
  payer: ["BillingAccountId", "bill/PayerAccountId"],
  currency: ["BillingCurrency", "lineItem/CurrencyCode"],
  category: ["ChargeCategory", "lineItem/LineItemType"],
  service: ["ServiceName", "lineItem/ProductCode"],
  region: ["RegionId", "product/regionCode", "product/region"],
  month: ["BillingPeriodStart", "bill/BillingPeriodStartDate"],
  start: ["ChargePeriodStart", "lineItem/UsageStartDate"],
  end: ["ChargePeriodEnd", "lineItem/UsageEndDate"],
  usageType: ["SkuPriceId", "lineItem/UsageType"],
  operation: ["x_Operation", "lineItem/Operation"],
  // Unlike `resource_tags`, CUR 2.0's `tags` keeps the spelling of keys.
  tags: ["Tags", "resource_tags"],
  splitFrom: ["splitLineItem/ParentResourceId"],
  commitment: ["CommitmentDiscountId", "reservation/ReservationARN"],
  commitmentStatus: ["CommitmentDiscountStatus"],
  effective: ["EffectiveCost"],
  net: ["lineItem/NetUnblendedCost"],
  reserved: ["reservation/EffectiveCost"],
  reservedNet: ["reservation/NetEffectiveCost"],
  unusedUpfront: ["reservation/UnusedAmortizedUpfrontFeeForBillingPeriod"],
  unusedUpfrontNet: ["reservation/NetUnusedAmortizedUpfrontFeeForBillingPeriod"],
  unusedRecurring: ["reservation/UnusedRecurringFee"],
  unusedRecurringNet: ["reservation/NetUnusedRecurringFee"],
  covered: ["savingsPlan/SavingsPlanEffectiveCost"],
  coveredNet: ["savingsPlan/NetSavingsPlanEffectiveCost"],
  planCommitted: ["savingsPlan/TotalCommitmentToDate"],
  planUsed: ["savingsPlan/UsedCommitment"],
  planUpfront: ["savingsPlan/AmortizedUpfrontCommitmentForBillingPeriod"],
  planUpfrontNet: ["savingsPlan/NetAmortizedUpfrontCommitmentForBillingPeriod"],
  planRecurring: ["savingsPlan/RecurringCommitmentForBillingPeriod"],
  planRecurringNet: ["savingsPlan/NetRecurringCommitmentForBillingPeriod"],
} as const;

export type Fact = keyof typeof COLUMNS;

/** Where each fact stands in a file's rows. It is -1 if the file has no such column. */
export type Layout = Readonly<Record<Fact, number>>;

/** Gives the current row's value in a column, and nothing for -1. */
export type Cell = (column: number) => unknown;

export const HOW_TO_GET_IDS =
  'In Billing and Cost Management, Data Exports, create the export with "Include resource IDs" ticked, or create a FOCUS export, which always has them.';

export function folded(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

function indexOf(fact: Fact, names: readonly string[]): number {
  return COLUMNS[fact].map((name) => names.indexOf(folded(name))).find((index) => index >= 0) ?? -1;
}

/** As a legacy CUR spells it. */
export function columnName(fact: Fact): string {
  return COLUMNS[fact].at(-1) ?? fact;
}

export function isHeader(cells: readonly string[]): boolean {
  return indexOf("cost", cells.map(folded)) >= 0;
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
  const layout = Object.fromEntries(facts.map((fact) => [fact, indexOf(fact, names)])) as Layout;
  if (layout.cost < 0) throw notACostFile(path);
  if (layout.resource < 0) {
    const problem = `it has no resource ids, so its costs cannot be matched to resources. ${HOW_TO_GET_IDS}`;
    throw costError(path, problem);
  }
  return layout;
}

/** What a reader of one file format hands its rows to. */
export interface Table {
  /** The columns that `add` asks for. */
  readonly columns: readonly number[];
  /** Takes the current row. `place` is its line, or its number in Parquet. */
  readonly add: (place: number) => void;
}

export interface TableSource {
  readonly path: string;
  readonly header: readonly string[];
  /** A map of tags is JSON text. */
  readonly cell: Cell;
  readonly unit: "line" | "row";
  /** Whether `1,5` is a number, as where a spreadsheet puts semicolons between cells. */
  readonly decimalComma?: boolean;
}

/** What the readers of all file formats are given. */
export interface Reading {
  readonly open: (source: TableSource) => Table;
  /** To be awaited often. It throws once the run is stopped, or memory runs short. */
  readonly checkLimits: () => Promise<void>;
}
