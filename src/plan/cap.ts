import { TagPolicyError } from "../errors";
import type { Plan } from "./types";

/** A count, or a share of the scanned resources such as `"10%"`. */
export type Cap = number | string;

/** Gives the most resources that may change, from the number scanned. */
export function parseCap(cap: Cap | undefined): (scanned: number) => number {
  if (cap === undefined) return () => Infinity;
  const text = String(cap).trim();
  if (/^\d+$/.test(text)) return () => Number(text);
  const percent = Number(/^(\d+(?:\.\d+)?) ?%$/.exec(text)?.[1]);
  // The nudge undoes binary rounding, which would take 0.57% of 10,000 for 56.
  if (percent <= 100) return (scanned) => Math.floor((scanned * percent) / 100 + 1e-9);
  throw new TagPolicyError(
    "invalid-input",
    `maxResources is ${JSON.stringify(cap)}. Give a whole number, or a share up to 100% such as "10%".`,
  );
}

export function checkCap(plan: Plan, cap: Cap | undefined): void {
  const most = parseCap(cap)(plan.scanned);
  const count = plan.resources.length;
  if (count <= most) return;
  const share = String(cap).includes("%")
    ? ` (${String(cap)} of ${String(plan.scanned)} scanned)`
    : "";
  throw new TagPolicyError(
    "too-many-changes",
    `The plan changes ${String(count)} resource${count === 1 ? "" : "s"}, and maxResources allows ` +
      `${String(most)}${share}. Nothing was written. If the plan is right, raise maxResources ` +
      `(--max-resources); to report without writing, use mode "audit" (tag-policy plan).`,
  );
}
