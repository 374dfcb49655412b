import * as z from "zod";
import { refSchema } from "./schemas";

const cost = z.number();
const key = z.string();
const listOf = <Item extends z.ZodType>(item: Item): z.ZodReadonly<z.ZodArray<Item>> =>
  z.array(item).readonly();
const namedCost = z.object({ name: z.string(), cost });
/** The first and the last day of usage, or month if the files have no days. */
const period = z.object({ from: z.string(), to: z.string() }).optional();
const change = z.object({ before: cost, after: cost });
const tagSpend = z.object({ key, ...change.shape });

/** Where a charge lies, in the order in which reports show it. Only a gap can be `held`. */
export const PART_IDS = [
  "scanned",
  "held",
  "excluded",
  "unread",
  "unmanaged",
  "otherRegions",
  "ended",
  "notFound",
  "noResource",
  "unusedCommitments",
  "withoutPlan",
] as const;

const part = z.object({
  id: z.enum(PART_IDS),
  cost,
  /** By kind, region, category or account. For a resource, `name` is its id. */
  details: listOf(namedCost.extend({ kind: z.string().optional(), region: z.string().optional() })),
  /** How many there are, where `details` has only the most expensive resources. */
  count: z.int().nonnegative().optional(),
});

/** The figures that add up over accounts. */
const figures = z.object({
  total: cost,
  /** The sum of billed cost. */
  invoiced: cost,
  /** `total` without `credits`. Every share is of this. */
  charges: cost,
  /** Credits, refunds, and the discounts that the charges are not net of. */
  credits: listOf(namedCost),
  /** Per managed tag, the charges that have a real value, before and after the plan. */
  allocation: listOf(
    tagSpend.extend({ byValue: listOf(z.object({ value: z.string(), ...change.shape })) }),
  ),
  /** The charges that have a real value for every managed tag. The first release did not save it. */
  allTags: change.optional(),
  /** What the bill itself showed, by its rows' own tags. */
  months: listOf(
    z.object({ month: z.string(), charges: cost, allocated: z.record(z.string(), cost) }),
  ),
});

const account = z.object({ accountId: z.string(), name: z.string().optional() });
const billedAccount = z.object({ ...account.shape, period, ...figures.shape });

/**
 * The fields that every release has saved. `total` is the sum of `matched`, `unmanaged`,
 * `otherRegions`, `notFound` and `untaggable`, each of which includes its credits.
 */
export const firstSpendSchema = z.object({
  currency: z.string(),
  /** The main cost column, as the files spell it. Empty if they have no row of this account. */
  column: z.string(),
  period,
  total: cost,
  /** On the resources that were scanned, the excluded and unread among them. */
  matched: cost,
  /** The part of `matched` whose resource holds a real value. */
  byTag: listOf(tagSpend),
  /** The charges on resources that the mapping may tag, and leaves without a real value. */
  unallocated: listOf(
    z.object({
      key,
      cost,
      count: z.int().nonnegative(),
      /** The most expensive of them. */
      dearest: listOf(refSchema.extend({ cost })),
    }),
  ),
  /** By the name to add to `kinds`. */
  unmanaged: listOf(namedCost),
  /** On managed kinds, by the region to add to `regions`. */
  otherRegions: listOf(namedCost),
  /** On resources that the scan did not find, for whatever reason. */
  notFound: cost,
  /** Charges and credits that have no resource, by their category, such as `Tax`. */
  untaggable: listOf(namedCost),
  /** Keys that do not reach the bill, and costs that were left out. */
  warnings: listOf(z.string()),
});

/** What the account cost, and where that went. Lists of costs have the most expensive first. */
export const spendSchema = firstSpendSchema.extend({
  basis: z.enum(["amortized", "billed"]),
  ...figures.shape,
  /** They add up to `charges`. */
  parts: listOf(part),
  /** Per managed tag, the charges that have no real value after the plan. */
  gaps: listOf(z.object({ key, parts: listOf(part) })),
  /** The charges of the resources with changes that are held back for infrastructure code. */
  heldResources: listOf(refSchema.extend({ cost })).optional(),
  /** Set if the spend is a sum over accounts. */
  accounts: listOf(
    account.extend({ hasPlan: z.boolean(), charges: cost, allocation: listOf(tagSpend) }),
  ).optional(),
  /**
   * Accounts' figures by the bill alone. With them, a report on several plans keeps the accounts
   * that have no plan in its total, and counts an account with two plans once.
   */
  billedAccounts: listOf(billedAccount),
});

export type NamedCost = z.infer<typeof namedCost>;
export type BeforeAndAfter = z.infer<typeof change>;
export type Part = z.infer<typeof part>;
export type Figures = z.infer<typeof figures>;
export type BilledAccount = z.infer<typeof billedAccount>;
export type FirstSpend = z.infer<typeof firstSpendSchema>;
export type Spend = z.infer<typeof spendSchema>;
