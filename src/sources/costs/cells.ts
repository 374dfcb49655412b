const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)[\d:.]*([+-]\d\d:\d\d)?)?/;

/** Empty for a null, which FOCUS files may spell out. */
export function textOf(cell: unknown): string {
  if (typeof cell === "number" || typeof cell === "bigint") return String(cell);
  return typeof cell !== "string" || cell === "NULL" ? "" : cell.trim();
}

/** `NaN` if it is not a plain number. */
export function amountOf(cell: unknown, decimalComma: boolean): number {
  if (typeof cell === "number") return cell;
  const text = decimalComma ? textOf(cell).replace(",", ".") : textOf(cell);
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** In milliseconds. `NaN` unless it is ISO 8601: `01/02/2026` could be either day. */
export function timeOf(cell: unknown): number {
  if (typeof cell === "number") return new Date(cell).getTime();
  const [, day, time = "00:00", zone = "Z"] = ISO_TIME.exec(textOf(cell)) ?? [];
  return day === undefined ? NaN : Date.parse(`${day}T${time}${zone}`);
}

/** Rows come in long runs with the same value in a column, so the last answer is mostly the next. */
export function keepingLast<T>(read: (cell: unknown) => T): (cell: unknown) => T {
  let last: { cell: unknown; value: T } | undefined;
  return (cell) => {
    if (!last || last.cell !== cell) last = { cell, value: read(cell) };
    return last.value;
  };
}
