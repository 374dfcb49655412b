import { remembered } from "../../lists";
import { numeral } from "../../words";
import type { KeyCollector } from "./billed-keys";
import { amountOf, keepingLast, textOf, timeOf } from "./cells";
import { layoutOf, type OpenTable } from "./columns";
import type { Delivery } from "./deliveries";
import { costError } from "./files";
import type { BilledResource } from "./types";

export const MAX_RESOURCES = 2_000_000;
const MAX_ACCOUNTS_NAMED = 1000;

export type Sum = Omit<BilledResource, "cost"> & { cost: number };

/** The account's rows of one billing month and one currency, in one delivery. */
export interface Tally {
  readonly delivery: Omit<Delivery, "files">;
  /** Empty if neither rows nor path say. */
  readonly month: string;
  readonly currency: string;
  readonly column: string;
  readonly resources: Map<string, Sum>;
  readonly others: Map<string, number>;
  rows: number;
  total: number;
  from: number;
  to: number;
  /** When the last usage began: `to` tells less, as a tax row always spans its whole month. */
  lastUsage: number;
}

/** What all the files of a run add to. */
export interface Findings {
  readonly accountId: string;
  readonly keys: KeyCollector;
  readonly otherAccounts: Set<string>;
  readonly warnings: Set<string>;
}

/** Adds up the rows of one delivery's files. */
export function tallyOf(
  delivery: Delivery,
  findings: Findings,
): { open: OpenTable; tallies: () => Tally[] } {
  const tallies = new Map<string, Tally>();
  const texts = new Map<string, string>();
  const shared = (text: string): string => remembered(texts, text, () => text);

  const open: OpenTable = ({ path, header, unit, decimalComma = false }) => {
    const layout = layoutOf(path, header);
    const { cost = -1, resource = -1, account = -1, payer = -1, currency = -1 } = layout;
    const { category = -1, service = -1, region = -1, month = -1, start = -1, end = -1 } = layout;
    const column = header[cost]?.trim() ?? "";
    if (account < 0) findings.warnings.add("The cost files name no account, so every row counts.");
    if (currency < 0) findings.warnings.add("The cost files name no currency, so USD is assumed.");
    const ownerOf = keepingLast((cell) => owner(textOf(cell), findings));
    const [startOf, endOf] = [keepingLast(timeOf), keepingLast(timeOf)];
    const monthOf = keepingLast((cell) => {
      const time = timeOf(cell);
      return Number.isNaN(time) ? "" : new Date(time).toISOString().slice(0, "YYYY-MM".length);
    });
    let tally: Tally | undefined;

    const add = (cell: (column: number) => unknown, place: number): void => {
      // FOCUS leaves the account out of charges to the payer as a whole.
      const whose = account < 0 ? "ours" : ownerOf(textOf(cell(account)) || cell(payer));
      if (whose === "other") return;
      const amount = amountOf(cell(cost), decimalComma);
      if (Number.isNaN(amount) && textOf(cell(cost)) === "") {
        if (textOf(cell(resource)) !== "")
          findings.warnings.add(`Rows without a cost are left out: ${path}`);
        return;
      }
      if (whose === "rounded" || !Number.isFinite(amount)) {
        const problem =
          whose === "rounded"
            ? `the account is ${textOf(cell(account))}, as a spreadsheet rounds a long number`
            : `${column} is ${JSON.stringify(textOf(cell(cost)))}, which is not a plain number`;
        const where = `${unit} ${String(place)}`;
        throw costError(path, `in ${where}, ${problem}. Give the file as AWS delivered it.`);
      }

      const billed = monthOf(cell(month)) || (delivery.month ?? monthOf(cell(start)));
      const money = textOf(cell(currency)).toUpperCase() || (tally?.currency ?? "USD");
      if (tally?.month !== billed || tally.currency !== money) {
        tally = remembered(tallies, `${billed} ${money}`, () =>
          emptyTally({ delivery, month: billed, currency: money, column }),
        );
      }
      tally.rows += 1;
      tally.total += amount;
      const [from, to] = [startOf(cell(start)), endOf(cell(end))];
      if (from < tally.from) tally.from = from;
      if (from > tally.lastUsage) tally.lastUsage = from;
      if (to > tally.to) tally.to = to;

      const name = textOf(cell(resource));
      if (name === "") {
        const sort = textOf(cell(category)) || "Other";
        tally.others.set(sort, (tally.others.get(sort) ?? 0) + amount);
        return;
      }
      const sum = tally.resources.get(name);
      if (sum) {
        sum.cost += amount;
        return;
      }
      checkResourceCount(path, tally.resources.size);
      tally.resources.set(name, {
        name,
        cost: amount,
        region: shared(textOf(cell(region))),
        service: shared(textOf(cell(service))),
      });
    };
    return { layout, add, addTags: findings.keys.open(header, layout) };
  };
  return { open, tallies: () => [...tallies.values()] };
}

export function checkResourceCount(path: string, count: number): void {
  if (count < MAX_RESOURCES) return;
  const problem = `it bills more than ${numeral(MAX_RESOURCES)} resources to this account. Name fewer months.`;
  throw costError(path, problem);
}

function emptyTally(facts: Pick<Tally, "delivery" | "month" | "currency" | "column">): Tally {
  const times = { from: Infinity, to: -Infinity, lastUsage: 0 };
  return { ...facts, ...times, resources: new Map(), others: new Map(), rows: 0, total: 0 };
}

function owner(id: string, { accountId, otherAccounts }: Findings): "ours" | "other" | "rounded" {
  if (/^\d[.,]\d+E\+?\d+$/i.test(id)) return "rounded";
  // A spreadsheet drops leading zeros.
  const digits = /^\d+(?=(\.0+)?$)/.exec(id)?.[0].padStart(accountId.length, "0");
  if (digits === accountId) return "ours";
  if (digits !== undefined && otherAccounts.size < MAX_ACCOUNTS_NAMED) otherAccounts.add(digits);
  return "other";
}
