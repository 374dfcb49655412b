import { remembered } from "../../lists";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)[\d:.]*([+-]\d\d:\d\d)?)?/;
const MAX_REMEMBERED = 1000;

/** Empty for a null, which FOCUS files may spell out. */
export function textOf(cell: unknown): string {
  if (typeof cell === "number" || typeof cell === "bigint") return String(cell);
  return typeof cell !== "string" || cell === "NULL" ? "" : cell.trim();
}

/** `NaN` if it is not a plain number. */
export function amountOf(cell: unknown, decimalComma: boolean): number {
  if (typeof cell === "number") return cell;
  if (cell === undefined) return NaN;
  const text = decimalComma ? textOf(cell).replace(",", ".") : textOf(cell);
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** In milliseconds. `NaN` unless it is ISO 8601: `01/02/2026` could be either day. */
export function timeOf(cell: unknown): number {
  if (typeof cell === "number") return new Date(cell).getTime();
  const [, day, time = "00:00", zone = "Z"] = ISO_TIME.exec(textOf(cell)) ?? [];
  return day === undefined ? NaN : Date.parse(`${day}T${time}${zone}`);
}

/** Counted from 1970. */
export function dayOf(time: number): number {
  return Math.floor(time / 86_400_000);
}

/** A column of times or accounts has few values in many rows, so each is read once. */
export function readingOnce<T>(read: (cell: unknown) => T): (cell: unknown) => T {
  const values = new Map<unknown, T>();
  return (cell) => {
    if (values.size > MAX_REMEMBERED) values.clear();
    return values.get(cell) ?? remembered(values, cell, () => read(cell));
  };
}
