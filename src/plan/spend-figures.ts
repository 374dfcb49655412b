import { remembered } from "../lists";
import type { Where } from "../mapping/overlap";
import { isLikelyPlaceholder } from "../placeholders";
import type { Rules } from "../rules/types";
import type { AccountCosts, RowGroup, RowTags } from "../sources/costs/types";
import { compareText, type Tags } from "../tags";
import { mergeAllocations, ranked, rounded, sumBy, sumOf } from "./spend-sums";
import type { BeforeAndAfter, BilledAccount, Figures, NamedCost } from "./spend-types";

/** What Organizations says of an account. */
export interface AccountFacts {
  readonly accountId: string;
  readonly name?: string;
  readonly tags?: Tags;
}

/** A real value, or nothing, for each managed tag. */
export type Values = readonly (string | undefined)[];

export function realValue(
  rules: Rules,
  key: string,
  value: string | undefined,
): string | undefined {
  const isReal = value !== undefined && rules.isReal(key, value) && !isLikelyPlaceholder(value);
  return isReal ? value : undefined;
}

/** CUR 2.0 and Parquet files keep neither a key's case nor its signs. */
export function looseName(key: string): string {
  return key.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The value that a row's resource had, as the bill spells it. */
export function billedValue({ exact, renamed }: RowTags, key: string): string | undefined {
  const loose = looseName(key);
  return exact.get(key) ?? [...renamed].find(([it]) => looseName(it) === loose)?.[1];
}

export function firstOf(preferred: Values, others: Values): Values {
  return preferred.map((value, index) => value ?? others[index]);
}

/** What the bill offers for rows with the same tags. Values are spelt as `sanity` spells them. */
export interface RowValues {
  /** From the tags that the row's resource had. */
  readonly own: (where: Where) => Values;
  /** From the account's tags on this row. */
  readonly billedAccount: Values;
  /** From the account's tags in Organizations, else on this row, else on its latest row with any. */
  readonly account: Values;
}

export function rowValuesIn(
  costs: AccountCosts,
  facts: AccountFacts,
  rules: Rules,
  keys: readonly string[],
): (group: RowGroup) => RowValues {
  const spelt = (raw: Values, where: Where): Values =>
    keys.map((key, index) => {
      const value = raw[index];
      return realValue(rules, key, value && rules.corrected(key, value, where));
    });
  const ofAccount = (tags?: Tags): Values =>
    spelt(
      keys.map((key) => tags?.get(key)),
      { kind: "", account: facts.accountId },
    );

  const read = new Map<RowGroup, { raw: Values; billedAccount: Values }>();
  let latest = { day: -1, values: ofAccount() };
  for (const group of costs.groups) {
    const tags = group.tags();
    const billedAccount = ofAccount(tags.account);
    read.set(group, { raw: keys.map((key) => billedValue(tags, key)), billedAccount });
    if (tags.account.size === 0) continue;
    const day = group.resources.reduce((last, { lastDay }) => Math.max(last, lastDay), 0);
    if (day > latest.day) latest = { day, values: billedAccount };
  }
  const current = ofAccount(facts.tags);
  return (group) => {
    const { raw = [], billedAccount = [] } = read.get(group) ?? {};
    const byPlace = new Map<string, Values>();
    return {
      own: (where) =>
        remembered(byPlace, `${where.kind} ${where.region ?? ""}`, () => spelt(raw, where)),
      billedAccount,
      account: firstOf(firstOf(current, billedAccount), latest.values),
    };
  };
}

/** Adds up one account's charges by the values of the managed tags. */
export class FigureSums {
  private readonly credits: NamedCost[] = [];
  private readonly months = new Map<string, { charges: number; allocated: number[] }>();
  private readonly byValue: Map<string, BeforeAndAfter>[];
  private readonly allTags = { before: 0, after: 0 };

  constructor(private readonly keys: readonly string[]) {
    this.byValue = keys.map(() => new Map<string, BeforeAndAfter>());
  }

  addCredits({ category, resources }: RowGroup): void {
    this.credits.push({ name: category, cost: sumOf(resources) });
  }

  /** `billed` is what the row itself showed. */
  addCharge(
    month: string,
    cost: number,
    values: Record<"billed" | "before" | "after", Values>,
  ): void {
    const sum = remembered(this.months, month, () => ({ charges: 0, allocated: [] }));
    sum.charges += cost;
    this.byValue.forEach((sums, index) => {
      if (values.billed[index]) sum.allocated[index] = (sum.allocated[index] ?? 0) + cost;
      for (const moment of ["before", "after"] as const) {
        const value = values[moment][index];
        if (value) remembered(sums, value, () => ({ before: 0, after: 0 }))[moment] += cost;
      }
    });
    if (values.before.every(Boolean)) this.allTags.before += cost;
    if (values.after.every(Boolean)) this.allTags.after += cost;
  }

  figures(invoiced: number): Figures {
    const charges = sumBy([...this.months.values()], (it) => it.charges);
    // Sums that were made in another order can differ in their last digit.
    const within = (cost: number): number => Math.min(rounded(cost), charges);
    const credits = ranked(this.credits);
    const allocation = this.keys.map((key, index) => {
      const byValue = [...(this.byValue[index] ?? [])].map(([value, sum]) => ({ value, ...sum }));
      const sum = (moment: keyof BeforeAndAfter): number =>
        within(sumBy(byValue, (it) => it[moment]));
      return { key, before: sum("before"), after: sum("after"), byValue };
    });
    return {
      total: rounded(charges + sumOf(credits)),
      invoiced: rounded(invoiced),
      charges,
      credits,
      allocation: mergeAllocations(allocation),
      allTags: { before: within(this.allTags.before), after: within(this.allTags.after) },
      months: [...this.months]
        .filter(([month]) => month !== "")
        .sort(([a], [b]) => compareText(a, b))
        .map(([month, sum]) => ({
          month,
          charges: rounded(sum.charges),
          allocated: Object.fromEntries(
            this.keys.map((key, index) => [key, rounded(sum.allocated[index] ?? 0)]),
          ),
        })),
    };
  }
}

export function billedAccountOf(
  costs: AccountCosts,
  facts: AccountFacts,
  sums: FigureSums,
): BilledAccount {
  const name = facts.name ?? costs.name;
  return {
    accountId: facts.accountId,
    ...(name && { name }),
    ...(costs.period && { period: costs.period }),
    ...sums.figures(costs.invoiced),
  };
}

/** The figures of an account that was not scanned. */
export function byBillAlone(
  costs: AccountCosts,
  facts: AccountFacts,
  rules: Rules,
  keys: readonly string[],
): BilledAccount {
  const sums = new FigureSums(keys);
  const valuesOf = rowValuesIn(costs, facts, rules, keys);
  for (const group of costs.groups) {
    const cost = sumOf(group.resources);
    if (group.isCredit) sums.addCredits(group);
    if (group.isCredit || cost === 0) continue;
    const row = valuesOf(group);
    const own = row.own({ kind: "", account: facts.accountId });
    const values = firstOf(own, row.account);
    const billed = firstOf(own, row.billedAccount);
    sums.addCharge(group.month, cost, { billed, before: values, after: values });
  }
  return billedAccountOf(costs, facts, sums);
}
