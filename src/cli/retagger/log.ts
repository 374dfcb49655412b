import { printable, quoted } from "../../report/printable";

/** From the most talkative. Spelt as awsRetagger's logging library writes them. */
export const LEVELS = ["debug", "info", "warning", "error", "fatal", "panic"] as const;
export type Level = (typeof LEVELS)[number];
export type Format = "text" | "json";
export type Fields = Readonly<Record<string, string | number | undefined>>;
export type Log = (level: Level, msg: string, fields?: Fields) => void;

const NEEDS_NO_QUOTES = /^[\w./@^+-]+$/;

function asText(record: Fields): string {
  return Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => {
      const text = String(value);
      return `${name}=${NEEDS_NO_QUOTES.test(text) ? text : quoted(text)}`;
    })
    .join(" ");
}

/** One record a line: `time`, `level` and `msg`, then the other fields by name. */
export function createLog(least: Level, format: Format, write: (line: string) => void): Log {
  return (level, msg, fields) => {
    if (LEVELS.indexOf(level) < LEVELS.indexOf(least)) return;
    const time = new Date().toISOString().replace(/\.\d+Z$/, "Z");
    const sorted = Object.entries({ ...fields, app: "awsRetagger" }).sort(([a], [b]) =>
      a < b ? -1 : 1,
    );
    const record = { time, level, msg, ...Object.fromEntries(sorted) };
    write(`${format === "json" ? printable(JSON.stringify(record)) : asText(record)}\n`);
  };
}
