import { z } from "zod";
import type { ResourceRef } from "../resources";
import { refSchema } from "./schemas";

export interface NamedCost {
  readonly name: string;
  readonly cost: number;
}

/** The spend on resources that hold a real value for the tag, before and after the plan. */
export interface TagSpend {
  readonly key: string;
  readonly before: number;
  readonly after: number;
}

/** The resources that the mapping may tag, that cost something, and that it leaves without a real value. */
export interface Unallocated {
  readonly key: string;
  readonly cost: number;
  readonly count: number;
  /** The first of them, by cost. */
  readonly dearest: readonly (ResourceRef & { readonly cost: number })[];
}

/**
 * What the account cost, and where that went. `total` is the sum of `matched`, `unmanaged`,
 * `otherRegions`, `notFound` and `untaggable`. Lists of costs have the dearest first.
 */
export interface Spend {
  readonly currency: string;
  /** The cost column, as the files spell it. */
  readonly column: string;
  /** The first and the last day of usage, or month if the files have no days. */
  readonly period?: { readonly from: string; readonly to: string };
  readonly total: number;
  /** On the resources that were scanned, the excluded and unread among them. */
  readonly matched: number;
  readonly byTag: readonly TagSpend[];
  /** What `matched` has beyond this and a tag's `after` is on excluded and unread resources. */
  readonly unallocated: readonly Unallocated[];
  /** By the name to add to `kinds`. */
  readonly unmanaged: readonly NamedCost[];
  /** On managed kinds, by the region to add to `regions`. */
  readonly otherRegions: readonly NamedCost[];
  /** On resources that the scan did not find, as when they have been deleted. */
  readonly notFound: number;
  /** Charges and credits that have no resource, by their sort, such as `Tax`. */
  readonly untaggable: readonly NamedCost[];
  /** Keys that do not reach the bill, and costs that were left out. */
  readonly warnings: readonly string[];
}

const cost = z.number();
const key = z.string();
const namedCosts = z.array(z.object({ name: z.string(), cost }));

export const spendSchema = z.object({
  currency: z.string(),
  column: z.string(),
  period: z.object({ from: z.string(), to: z.string() }).optional(),
  total: cost,
  matched: cost,
  byTag: z.array(z.object({ key, before: cost, after: cost })),
  unallocated: z.array(
    z.object({
      key,
      cost,
      count: z.int().nonnegative(),
      dearest: z.array(refSchema.extend({ cost })),
    }),
  ),
  unmanaged: namedCosts,
  otherRegions: namedCosts,
  notFound: cost,
  untaggable: namedCosts,
  warnings: z.array(z.string()),
}) satisfies z.ZodType<Spend>;
