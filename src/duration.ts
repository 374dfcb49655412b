import { TagPolicyError } from "./errors";

const UNIT_MS: Readonly<Record<string, number>> = { h: 3_600_000, m: 60_000, s: 1000, ms: 1 };
const DAY_MS = 24 * 3_600_000;
const PART = /(\d+(?:\.\d+)?)([a-z]+)/gy;
/** Longer timers overflow, and then fire at once. */
const LONGEST_MS = 2 ** 31 - 1;

/** Reads a duration such as `1h30m` into milliseconds. `name` is the input that it came from. */
export function parseDuration(text: unknown, name: string): number {
  const total = typeof text === "string" ? millisecondsOf(text, UNIT_MS) : undefined;
  if (total !== undefined) return Math.min(total, LONGEST_MS);
  throw new TagPolicyError(
    "invalid-input",
    `${name} is ${JSON.stringify(text)}, which is not a duration above zero. ` +
      `Give a number with a unit, such as "90s" or "1h30m".`,
  );
}

/** Reads a span of the past into milliseconds. It sets no timer, so it may have days and weeks. */
export function parseSpan(text: string): number | undefined {
  return millisecondsOf(text, { ...UNIT_MS, d: DAY_MS, w: 7 * DAY_MS });
}

function millisecondsOf(text: string, units: typeof UNIT_MS): number | undefined {
  let total = 0;
  for (const [, count, unit = ""] of text.trim().matchAll(PART))
    total += Number(count) * (units[unit] ?? NaN);
  return total > 0 && text.trim().replace(PART, "") === "" ? total : undefined;
}
