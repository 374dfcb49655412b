import { z } from "zod";
import { refSchema } from "./schemas";

const cost = z.number();
const key = z.string();
const namedCost = z.object({ name: z.string(), cost });
const namedCosts = z.array(namedCost).readonly();

/** The spend on resources that hold a real value for the tag, before and after the plan. */
const tagSpend = z.object({ key, before: cost, after: cost });

/** The resources that the mapping may tag, that cost something, and that it leaves without a real value. */
const unallocated = z.object({
  key,
  cost,
  count: z.int().nonnegative(),
  /** The most expensive of them. */
  dearest: z.array(refSchema.extend({ cost })).readonly(),
});

/**
 * What the account cost, and where that went. `total` is the sum of `matched`, `unmanaged`,
 * `otherRegions`, `notFound` and `untaggable`. Lists of costs have the most expensive first.
 */
export const spendSchema = z.object({
  currency: z.string(),
  /** The cost column, as the files spell it. */
  column: z.string(),
  /** The first and the last day of usage, or month if the files have no days. */
  period: z.object({ from: z.string(), to: z.string() }).optional(),
  total: cost,
  /** On the resources that were scanned, the excluded and unread among them. */
  matched: cost,
  byTag: z.array(tagSpend).readonly(),
  /** What `matched` has beyond this and a tag's `after` is on excluded and unread resources. */
  unallocated: z.array(unallocated).readonly(),
  /** By the name to add to `kinds`. */
  unmanaged: namedCosts,
  /** On managed kinds, by the region to add to `regions`. */
  otherRegions: namedCosts,
  /** On resources that the scan did not find, as when they have been deleted. */
  notFound: cost,
  /** Charges and credits that have no resource, by their sort, such as `Tax`. */
  untaggable: namedCosts,
  /** Keys that do not reach the bill, and costs that were left out. */
  warnings: z.array(z.string()).readonly(),
});

export type NamedCost = z.infer<typeof namedCost>;
export type TagSpend = z.infer<typeof tagSpend>;
export type Spend = z.infer<typeof spendSchema>;
