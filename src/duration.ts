import { TagPolicyError } from "./errors";

const UNIT_MS: Readonly<Record<string, number>> = { h: 3_600_000, m: 60_000, s: 1000, ms: 1 };
const PART = /(\d+(?:\.\d+)?)(h|ms|m|s)/g;
/** Longer timers overflow, and then fire at once. */
const LONGEST_MS = 2 ** 31 - 1;

/** Reads a duration such as `1h30m` into milliseconds. `name` is the input that it came from. */
export function parseDuration(text: unknown, name: string): number {
  const typed = typeof text === "string" ? text.trim() : "";
  let total = 0;
  for (const [, count, unit = ""] of typed.matchAll(PART)) {
    total += Number(count) * (UNIT_MS[unit] ?? 0);
  }
  if (total <= 0 || typed.replace(PART, "") !== "") {
    throw new TagPolicyError(
      "invalid-input",
      `${name} is ${JSON.stringify(text)}, which is not a duration above zero. ` +
        `Give a number with a unit, such as "90s" or "1h30m".`,
    );
  }
  return Math.min(total, LONGEST_MS);
}
