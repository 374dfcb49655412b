import { sumOf } from "../plan/spend";
import type { NamedCost, Spend, TagSpend } from "../plan/spend-types";
import { numeral, plural, someOf } from "../words";
import { type Bounds, capped, type Line, type Section } from "./lines";
import { named } from "./printable";

/** One of the parts that add up to the total. */
export interface Part {
  readonly id: "matched" | "unmanaged" | "otherRegions" | "notFound" | "untaggable";
  readonly label: string;
  readonly cost: number;
  readonly details: readonly NamedCost[];
  /** Leads in the details. */
  readonly advice: string;
}

export type Money = (amount: number) => string;

/** What decides how amounts are written. */
type Scale = Pick<Spend, "currency" | "total"> & Partial<Pick<Spend, "matched">>;

const TOP_RESOURCES_IN_SUMMARY = 3;
const TOP_RESOURCES_IN_FULL = 10;

/** Cents only where the whole bill is small. */
function decimalsOf({ total, matched = 0 }: Scale): number {
  return Math.max(Math.abs(total), Math.abs(matched)) >= 1000 ? 0 : 2;
}

export function moneyIn(spend: Scale): Money {
  const decimals = decimalsOf(spend);
  const isCode = /^[A-Z]{3}$/.test(spend.currency);
  const formatWith = (digits: number): Intl.NumberFormat =>
    new Intl.NumberFormat("en-US", {
      ...(isCode && { style: "currency", currency: spend.currency }),
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });
  const [whole, cents] = [formatWith(0), formatWith(2)];
  const show = (amount: number): string => {
    const inCents = Math.round(Number(amount.toFixed(2)) * 100);
    const hasCents = inCents % 100 !== 0 && (decimals > 0 || Math.abs(inCents) < 100);
    const rounded = Number(amount.toFixed(hasCents ? 2 : 0)) + 0;
    const text = (hasCents ? cents : whole).format(rounded).replace("\u00a0", " ");
    return isCode ? text : `${text} ${spend.currency}`;
  };
  return (amount) => (amount > 0 && amount < 0.005 ? `under ${show(0.01)}` : show(amount));
}

/** Rounded down, and 100% only when nothing is left: a credit can lift the sum above the whole. */
function percentOf(part: number, whole: number, isComplete: boolean): string {
  const share = whole > 0 ? Math.floor((100 * part) / whole + 1e-9) : 0;
  return `${String(Math.max(0, Math.min(share, isComplete ? 100 : 99)))}%`;
}

export function sharesOf(spend: Spend, tag: TagSpend): Record<"before" | "after", string> {
  const isComplete = !spend.unallocated.some(({ key, count }) => key === tag.key && count > 0);
  return {
    before: percentOf(tag.before, spend.matched, isComplete),
    after: percentOf(tag.after, spend.matched, isComplete),
  };
}

/** Those that are not nothing, rounded so that they add up to the total as it is shown. */
export function partsOf(spend: Spend): Part[] {
  const part = (
    id: Part["id"],
    label: string,
    of: number | readonly NamedCost[],
    advice = "",
  ): Part =>
    typeof of === "number"
      ? { id, label, cost: of, details: [], advice }
      : { id, label, cost: sumOf(of), details: of, advice };
  const rest: Part[] = [
    part("unmanaged", "on kinds that are not managed", spend.unmanaged, "Add to kinds"),
    part("otherRegions", "in regions that were not scanned", spend.otherRegions, "Add to regions"),
    part(
      "notFound",
      "on resources that the scan did not find, such as deleted ones",
      spend.notFound,
    ),
    part("untaggable", "that no tag can carry", spend.untaggable, "Without a resource"),
  ].filter(({ cost, details }) => cost !== 0 || details.length > 0);

  // Rounding the running sum, not each part, leaves no remainder.
  const round = (cost: number): number => Number(cost.toFixed(decimalsOf(spend)));
  let sum = 0;
  return [part("matched", "on scanned resources", spend.matched), ...rest].map((it, index) => {
    const before = round(sum);
    sum = index === rest.length ? spend.total : sum + it.cost;
    return { ...it, cost: round(round(sum) - before) };
  });
}

/** What `matched` has on excluded and unread resources that are not known to hold the tag. */
export function leftAloneOf(spend: Spend, { key, after }: TagSpend): number {
  const lacking = spend.unallocated.find((it) => it.key === key)?.cost ?? 0;
  const rest = spend.matched - after - lacking;
  return Math.abs(rest) < 0.005 ? 0 : rest;
}

/** `BilledCost, 2026-09-01 to 2026-09-30`. */
export function describeBasis({ column, period }: Pick<Spend, "column" | "period">): string {
  if (!period) return `${column}, period not given`;
  return `${column}, ${period.from}${period.to === period.from ? "" : ` to ${period.to}`}`;
}

/** The shares are of the spend on scanned resources: the part that this mapping can allocate. */
export function spendLines(spend: Spend | undefined, bounds: Bounds): Line[] {
  if (!spend || spend.matched <= 0) return [];
  const whole = moneyIn(spend)(spend.matched);
  const lines = spend.byTag.map((tag) => {
    const { before, after } = sharesOf(spend, tag);
    return `${named(tag.key)}: ${before} of ${whole} allocated now, ${after} after this plan`;
  });
  return capped(lines, bounds.items).map((text) => ({ text }));
}

export function spendSections(spend: Spend | undefined, bounds: Bounds): Section[] {
  if (!spend) return [];
  const warnings: Section = {
    title: "About the costs",
    tone: "warning",
    items: capped(spend.warnings, bounds.items),
  };
  if (spend.column === "") return [warnings];
  const money = moneyIn(spend);
  const parts = partsOf(spend).map(({ cost, label, details, advice }) => {
    const names = details.map((it) => `${named(it.name)} (${money(it.cost)})`);
    const rest = names.length > 0 ? `. ${advice}: ${someOf(names, bounds.names)}` : "";
    return `${money(cost)} ${label}${rest}`;
  });
  const total = `${money(spend.total)} in all (${describeBasis(spend)})`;
  return [
    { title: "Spend", items: [total, ...parts] },
    { title: "Spend still without a real value", items: unallocatedItems(spend, bounds) },
    warnings,
  ];
}

function unallocatedItems(spend: Spend, bounds: Bounds): string[] {
  const money = moneyIn(spend);
  const most = bounds.names === Infinity ? TOP_RESOURCES_IN_FULL : TOP_RESOURCES_IN_SUMMARY;
  const items = spend.byTag.flatMap((tag) => {
    const {
      cost = 0,
      count = 0,
      dearest = [],
    } = spend.unallocated.find(({ key }) => key === tag.key) ?? {};
    const names = dearest
      .slice(0, most)
      .map((it) => `${it.kind} ${named(it.id)} (${money(it.cost)})`);
    const more = count > names.length ? ` and ${numeral(count - names.length)} more` : "";
    const leftAlone = leftAloneOf(spend, tag);
    const clauses = [
      count > 0 ? `${money(cost)} on ${plural(count, "resource")}: ${names.join(", ")}${more}` : [],
      leftAlone === 0 ? [] : `${money(leftAlone)} on excluded or unread resources`,
    ].flat();
    return clauses.length > 0 ? `${named(tag.key)}: ${clauses.join("; ")}` : [];
  });
  const canFill = spend.unallocated.some(({ count }) => count > 0);
  return [
    ...capped(items, bounds.items),
    ...(canFill ? ['To fill these in: "tag-policy worksheet"'] : []),
  ];
}
