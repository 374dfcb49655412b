import { readFileSync } from "node:fs";
import { messageOf } from "../errors";
import { KIND_NAMES } from "../kinds";
import { notAPlan, parsePlan } from "../plan/saved-plan";
import type { Plan } from "../plan/types";

export function readPlanFile(path: string): Plan {
  let data: unknown;
  try {
    const bytes = readFileSync(path);
    // PowerShell's `>` saves UTF-16.
    const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
    data = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw notAPlan(path, messageOf(error));
  }
  return parsePlan(data, path, KIND_NAMES);
}
