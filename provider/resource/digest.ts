import { createHash } from "node:crypto";
import { compareText } from "../../src/tags";

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b)));
}

/** Ignores the order of keys, which the engine does not keep. */
export function digestOf(value: unknown): string {
  return createHash("sha256")
    .update(JSON.stringify(value, withSortedKeys))
    .digest("hex")
    .slice(0, 20);
}
