import { CsvError, type Options, parse } from "csv-parse/sync";
import { foldHeading, type TableRecord } from "../mapping/table";
import { numeral } from "../words";

export interface Sheet {
  readonly header: TableRecord;
  /** Below the header, without the empty ones. */
  readonly records: readonly TableRecord[];
}

interface Unreadable {
  readonly line: number;
  readonly problem: string;
}

const DELIMITERS = [",", ";", "\t", "|"];
/** How far down a header is looked for, below a title and notes. */
const MAX_HEADER_LINE = 100;
const HEAD_CHARACTERS = 256 * 1024;
const OPTIONS = {
  record_delimiter: "\n",
  relax_column_count: true,
  // As in a spreadsheet, a quote inside a cell, as in 19" rack, is just a character.
  relax_quotes: true,
} satisfies Options;

/** Finds the delimiter and the header by the columns that are wanted. `text` ends lines with \n. */
export function parseSheet(
  text: string,
  columns: readonly string[],
  maxRows: number,
): Sheet | Unreadable {
  const found = findHeader(text, columns);
  if (!found) return { line: 1, problem: "it is empty. Give it a header line and rows." };
  const { delimiter, line: headerLine, offset } = found;
  const body = withoutPadding(text.slice(offset), delimiter);
  let rows: string[][];
  try {
    rows = parse(body, { ...OPTIONS, delimiter });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // What stands before the record that never ends can be read, and so gives its line.
    const before = Number(error.records);
    const read = before > 0 ? parse(body, { ...OPTIONS, delimiter, to: before }) : [];
    const line = read.reduce((sum, cells) => sum + linesOf(cells), headerLine);
    return { line, problem: 'a cell opens with a quote that is never closed. Add the closing ".' };
  }

  const [names = []] = rows;
  const header = { line: headerLine, cells: names.map(unguarded) };
  const records: TableRecord[] = [];
  let next = headerLine;
  for (const cells of rows) {
    const line = next;
    next += linesOf(cells);
    if (line === headerLine || cells.every(isBlank)) continue;
    // Files that were joined repeat their header.
    if (cells.length === names.length && cells.every((cell, at) => cell === names[at])) continue;
    const problem = misfit(cells, names.length, delimiter);
    if (problem !== undefined) return { line, problem };
    if (records.push({ line, cells: cells.map(unguarded) }) > maxRows) {
      return { line, problem: `it has more than ${numeral(maxRows)} rows, the limit. Split it.` };
    }
  }
  return { header, records };
}

function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

function linesOf(cells: readonly string[]): number {
  let lines = 1;
  for (const cell of cells) if (cell.includes("\n")) lines += cell.split("\n").length - 1;
  return lines;
}

/** Either slip would silently put values under the wrong column, or swallow rows. */
function misfit(cells: readonly string[], width: number, delimiter: string): string | undefined {
  if (cells.some((cell) => cell.startsWith('"') && cell.includes("\n"))) {
    return 'a cell opens with a quote that is not closed where it ends. Add the closing ".';
  }
  if (cells.length <= width || cells.slice(width).every(isBlank)) return undefined;
  return (
    `the row has ${numeral(cells.length)} cells, and the header ${numeral(width)}. Put a value ` +
    `that holds ${JSON.stringify(delimiter)} in double quotes, or give every column a name.`
  );
}

/** Drops the spaces around a quoted cell, as in `a, "b, c"`, and leaves those inside it. */
function withoutPadding(text: string, delimiter: string): string {
  if (!/ "|" /.test(text)) return text;
  const edge = `[\\x${delimiter.charCodeAt(0).toString(16).padStart(2, "0")}\\n]`;
  return text.replace(
    new RegExp(`(?<=^|${edge}) *("[^"]*(?:""[^"]*)*") *(?=$|${edge})`, "g"),
    "$1",
  );
}

/** Undoes what keeps a spreadsheet from taking text for a formula or a number: `'=a`, `'007`, `="007"`. */
function unguarded(cell: string): string {
  const text = cell.trim();
  if (text.startsWith("'")) return text.slice(1);
  return text.startsWith('="') && text.endsWith('"') && text.length > 2
    ? text.slice(2, -1).replaceAll('""', '"')
    : text;
}

interface Header {
  readonly delimiter: string;
  readonly line: number;
  readonly offset: number;
}

/** The first line that names the most of the columns. Failing that, the first of the widest. */
function findHeader(text: string, columns: readonly string[]): Header | undefined {
  const wanted = new Set(columns.map(foldHeading));
  const lines = text.slice(0, HEAD_CHARACTERS).split("\n", MAX_HEADER_LINE);
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? "")?.[1];
  let best: (Header & { readonly score: number }) | undefined;
  let offset = 0;
  for (const [index, line] of lines.entries()) {
    const isSkipped = isBlank(line) || (index === 0 && declared !== undefined);
    // A spreadsheet that saves the file again keeps the `sep=` line, but may not obey it.
    for (const delimiter of isSkipped ? [] : new Set([declared ?? ",", ...DELIMITERS])) {
      const cells = firstRecord(lines.slice(index).join("\n"), delimiter);
      const named = new Set(cells.map(foldHeading).filter((cell) => wanted.has(cell))).size;
      const width = cells.filter((cell) => cell !== "").length;
      const header = { delimiter, line: index + 1, offset, score: named + width / (width + 1) };
      if (named === wanted.size) return header;
      if (header.score > (best?.score ?? 0)) best = header;
    }
    offset += line.length + 1;
  }
  return best;
}

function firstRecord(text: string, delimiter: string): string[] {
  try {
    const [cells = []] = parse(withoutPadding(text, delimiter), { ...OPTIONS, delimiter, to: 1 });
    return cells.map(unguarded);
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}
