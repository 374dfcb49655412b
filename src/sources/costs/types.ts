import type { Tags } from "../../tags";

export type CostBasis = "amortized" | "billed";

/** What a row is for, in the same words for every format. */
export type Category =
  | "Usage"
  | "Tax"
  | "Fee"
  | "Commitment fees"
  | "Unused commitments"
  | "Other"
  | "Credit"
  | "Refund"
  | "Discount";

/** What one name in the resource column cost. */
export interface BilledResource {
  /** As the bill spells it: an ARN, or a bare id. Empty for the rows without a resource. */
  readonly name: string;
  readonly cost: number;
  /** Empty where the files do not say. */
  readonly region: string;
  readonly service: string;
  /** The day on which its last row ends, counted from 1970. It is 0 if the files do not say. */
  readonly lastDay: number;
}

/** The tags on a row. Only keys that are active as cost allocation tags reach the bill. */
export interface RowTags {
  readonly exact: Tags;
  /** From files that rename keys, as `CostCenter` to `cost_center`. */
  readonly renamed: Tags;
  /** The account's tags in Organizations. */
  readonly account: Tags;
}

export type BilledKeys = Readonly<Record<keyof RowTags, readonly string[]>>;

/** An account's rows of one month and one category that have the same tags. */
export interface RowGroup {
  /** `YYYY-MM`. Empty if neither rows nor path say. */
  readonly month: string;
  readonly category: Category;
  /** Set for credits, refunds and discounts. Every other row costs nothing or more. */
  readonly isCredit: boolean;
  readonly resources: readonly BilledResource[];
  /** Parsed at each call, as a bill can have different tags for every resource. */
  readonly tags: () => RowTags;
}

/** The first and the last day of usage, or month if the files have no days. */
export interface Period {
  readonly from: string;
  readonly to: string;
}

export interface AccountCosts {
  readonly name?: string;
  /** The sum of billed cost. */
  readonly invoiced: number;
  readonly period?: Period;
  /** The day on which its last usage began, counted like a resource's `lastDay`. */
  readonly lastDay: number;
  /** They tell resources apart only in the accounts that the run plans. */
  readonly groups: readonly RowGroup[];
}

/** The whole bill, in one currency. */
export interface Costs {
  readonly currency: string;
  /** The main cost column, as the files spell it. Empty if no row was counted. */
  readonly column: string;
  /** `billed` also where amortized cost was asked for and the files do not have it. */
  readonly basis: CostBasis;
  /** Both are of the accounts that the run plans. */
  readonly period?: Period;
  readonly invoiced: number;
  readonly accounts: ReadonlyMap<string, AccountCosts>;
  /** Unset if the files cannot tell. */
  readonly keys?: BilledKeys;
  /** What was left out or assumed. */
  readonly warnings: readonly string[];
}
