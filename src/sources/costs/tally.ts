import { remembered } from "../../lists";
import type { RowSample } from "./overlap";
import type { BilledResource, Category, RowTags } from "./types";

export type Sum = { -readonly [Field in keyof BilledResource]: BilledResource[Field] };

/** Times are in milliseconds. Only usage and tax set them: a refund or a fee can lie far outside. */
export interface AccountTally {
  name: string;
  rows: number;
  invoiced: number;
  /** See `Price.isGrossDiscount`. */
  grossDiscounts: number;
  from: number;
  to: number;
  /** When the last usage began. */
  lastUsage: number;
  /** By category, by the JSON text of the tags, and by resource. */
  readonly sums: Map<Category, Map<string, Map<string, Sum>>>;
}

/** The rows of one billing month and one currency, in one file or in the parts of one delivery. */
export interface Tally {
  readonly paths: string[];
  /** Greater for a later file, as text. */
  readonly order: string;
  /** Empty if neither rows nor path say. */
  readonly month: string;
  readonly currency: string;
  /** Rows can be compared, and tags are spelt alike, only within one format. */
  readonly format: string;
  readonly column: string;
  readonly isAmortized: boolean;
  readonly parseTags: (json: string) => RowTags;
  readonly accounts: Map<string, AccountTally>;
  readonly sample: RowSample;
  hasNetCosts: boolean;
  hasUsage: boolean;
  hasResourceIds: boolean;
}

export function emptyAccount(): AccountTally {
  const times = { from: Infinity, to: -Infinity, lastUsage: 0 };
  return { name: "", rows: 0, invoiced: 0, grossDiscounts: 0, ...times, sums: new Map() };
}

export function rowsIn({ accounts }: Tally): number {
  return [...accounts.values()].reduce((sum, { rows }) => sum + rows, 0);
}

/** Adds a further part of the same delivery, which must not be used afterwards. */
export function addPart(whole: Tally, part: Tally): void {
  whole.paths.push(...part.paths);
  whole.sample.addAll(part.sample);
  whole.hasNetCosts ||= part.hasNetCosts;
  whole.hasUsage ||= part.hasUsage;
  whole.hasResourceIds ||= part.hasResourceIds;
  for (const [id, added] of part.accounts) {
    const account = remembered(whole.accounts, id, emptyAccount);
    account.name ||= added.name;
    account.rows += added.rows;
    account.invoiced += added.invoiced;
    account.grossDiscounts += added.grossDiscounts;
    account.from = Math.min(account.from, added.from);
    account.to = Math.max(account.to, added.to);
    account.lastUsage = Math.max(account.lastUsage, added.lastUsage);
    mergeMaps(account.sums, added.sums, (a, b) => {
      mergeMaps(a, b, (sums, more) => {
        mergeMaps(sums, more, addSum);
      });
    });
  }
}

function addSum(sum: Sum, { cost, lastDay }: Sum): void {
  sum.cost += cost;
  sum.lastDay = Math.max(sum.lastDay, lastDay);
}

function mergeMaps<Key, Value>(
  into: Map<Key, Value>,
  from: ReadonlyMap<Key, Value>,
  merge: (known: Value, added: Value) => void,
): void {
  for (const [key, added] of from) {
    const known = into.get(key);
    if (known) merge(known, added);
    else into.set(key, added);
  }
}
