import { stringify } from "csv-stringify/sync";
import type { Worksheet } from "../plan/spend-worksheet";
import { plural } from "../words";
import { FORMULA } from "./plan-csv";
import { printable } from "./printable";

const COLUMNS = ["arn", "kind", "region", "id", "name", "cost"];
const WORDS_IN_NUMBERS = /^(e|[ap]m|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)$/i;
/** A spreadsheet saves these as it read them. */
const SMALL_NUMBER = /^(0|[1-9]\d{0,9})$/;

/** Whether a spreadsheet would take it for a number, date or truth value, and save it another way. */
function wouldBeRespelt(text: string): boolean {
  if (/^(true|false)$/i.test(text)) return true;
  if (!/\d/.test(text) || SMALL_NUMBER.test(text)) return false;
  return (text.match(/\p{L}+/gu) ?? []).every((word) => WORDS_IN_NUMBERS.test(word));
}

/** An apostrophe keeps a cell text, and `lookup` takes it off again. */
function cell(text: string): string {
  const needsGuard = text.startsWith("'") || FORMULA.test(text) || wouldBeRespelt(text);
  return `${needsGuard ? "'" : ""}${printable(text)}`;
}

/** A value that could not come back exactly is not offered to `lookup` at all. */
function valueCell(value: string): string {
  return printable(value.trim()) === value ? cell(value) : "";
}

/** `lookup` finds columns whatever their case, so a tag must not be headed like another column. */
function columnOf(tag: string): string {
  return COLUMNS.includes(tag.toLowerCase()) ? `tag:${tag}` : tag;
}

export function worksheetAsCsv({ tags, rows }: Worksheet): string {
  const lines = rows.map(({ arn, kind, region, id, name, cost, values }) => [
    ...[arn, kind, region, id, name].map(cell),
    cost?.toFixed(2) ?? "",
    ...values.map(valueCell),
  ]);
  const header = [...COLUMNS, ...tags.map(columnOf).map(cell)];
  const csv = stringify([header, ...lines], { quoted_match: ";" });
  // Without the mark, Excel reads UTF-8 as the local code page.
  return /\P{ASCII}/u.test(csv) ? `\ufeff${csv}` : csv;
}

/** What to do with the worksheet. */
export function describeWorksheet({ tags, rows }: Worksheet): string {
  if (rows.length === 0)
    return `Every resource has a real value for ${tags.join(", ")}, or gets one.`;
  const fill = Object.fromEntries(tags.map((tag) => [tag, columnOf(tag)]));
  const lookup = JSON.stringify([{ file: "owners.csv", by: { arn: "arn" }, fill }]);
  return [
    `${plural(rows.length, "resource")} to fill in. Save the sheet as CSV beside the mapping, and name it there:`,
    `  "lookup": ${lookup}`,
  ].join("\n");
}
