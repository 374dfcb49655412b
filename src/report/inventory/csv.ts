import type { Amount, InventorySummary } from "../../suggest/summary";
import { csvOf } from "../plan-csv";

const COLUMNS = [
  "type",
  "key",
  "value",
  "kind",
  "account",
  "resources",
  "cost",
  "currency",
  "note",
] as const;

type Row = Partial<Record<Exclude<(typeof COLUMNS)[number], keyof Amount>, string> & Amount>;

/** One table, in which `type` says what a row counts. Only JSON holds every value exactly. */
export function inventoryAsCsv(summary: InventorySummary): string {
  const { keys, lookAlikes, untagged, unread, unreached, currency } = summary;
  const rows: Row[] = [
    ...keys.flatMap(({ values, ...key }) => [
      { type: "key", ...key },
      ...values.map((value) => ({ type: "value", key: key.key, ...value })),
    ]),
    ...lookAlikes.flatMap(({ key, spellings: [usual, ...others], question }) =>
      others.map(({ text, resources }) => ({
        type: "look-alike",
        ...(key === undefined ? { key: text } : { key, value: text }),
        resources,
        note: `looks like "${usual?.text ?? ""}"${question ? `; uncertain: ${question}` : ""}`,
      })),
    ),
    ...untagged.byKind.map((it) => ({ type: "untagged-kind", ...it })),
    ...untagged.byAccount.map((it) => ({ type: "untagged-account", ...it })),
    ...unread.map(({ account, kind, region, id, reason }) => ({
      type: "unread",
      account,
      kind,
      note: `${id === undefined ? region : `${region} ${id}`}: ${reason}`,
    })),
    ...unreached.map((it) => ({ type: "unreached", account: it.accountId, note: it.reason })),
  ];
  const cellsOf = (row: Row): string[] => {
    const whole = row.cost === undefined ? row : { ...row, currency };
    return COLUMNS.map((column) => String(whole[column] ?? ""));
  };
  return csvOf([COLUMNS, ...rows.map(cellsOf)]);
}
