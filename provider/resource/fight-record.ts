/** Finds tag fights from state alone, for machines that keep no journal between runs. */
import { hash } from "node:crypto";
import type { ApplyResult } from "../../src/apply/types";
import { possibleFights, type Fight } from "../../src/journal/fights";
import type { Plan } from "../../src/plan/types";

/** A fight among the changes beyond this shows a run later, when it is all that was written. */
const MOST_RECORDED = 500;

/** A sample of the changes that a run wrote. */
export interface WriteRecord {
  readonly run: string;
  readonly fingerprints: string;
}

function fingerprintOf({ kind, region, id, change, accountId = "" }: Fight): string {
  const written = accountId + JSON.stringify([kind, region, id, change.key, change.newValue]);
  return hash("sha256", written, "base64url").slice(0, 8);
}

/** Undefined if the run wrote nothing. Sorting makes the sample even over kinds and regions. */
export function recordOf({ results, journal }: ApplyResult): WriteRecord | undefined {
  const written = results.filter(({ outcome }) => outcome === "written").map(fingerprintOf);
  if (!journal || written.length === 0) return undefined;
  return { run: journal.run, fingerprints: written.sort().slice(0, MOST_RECORDED).join(" ") };
}

export function recordedFights(plan: Plan, record: WriteRecord): Fight[] {
  const written = new Set(record.fingerprints.split(" "));
  return possibleFights(plan).filter((pending) => written.has(fingerprintOf(pending)));
}

export function withoutFights(fights: readonly Fight[], known: readonly Fight[]): Fight[] {
  const seen = new Set(known.map(fingerprintOf));
  return fights.filter((fight) => !seen.has(fingerprintOf(fight)));
}
