/** What one name in the resource column cost. */
export interface BilledResource {
  /** As the bill spells it: an ARN, or a bare id. */
  readonly name: string;
  readonly cost: number;
  /** Empty where the files do not say. */
  readonly region: string;
  readonly service: string;
}

/** The tag keys that show in the cost files, and so are active as cost allocation tags. */
export interface BilledKeys {
  readonly exact: readonly string[];
  /** From files that rename keys, as `CostCenter` to `cost_center`. */
  readonly renamed: readonly string[];
}

/** One account's costs in one currency, as JSON-safe data. */
export interface Costs {
  readonly currency: string;
  /** The cost column, as the files spell it. */
  readonly column: string;
  /** The first and the last day of usage, if the files say. */
  readonly period?: { readonly from: string; readonly to: string };
  readonly resources: readonly BilledResource[];
  /** The rows without a resource, by their sort, such as `Tax`. */
  readonly others: readonly { readonly name: string; readonly cost: number }[];
  /** Unset if the files cannot tell. */
  readonly keys?: BilledKeys;
  /** What was left out or assumed. */
  readonly warnings: readonly string[];
}
