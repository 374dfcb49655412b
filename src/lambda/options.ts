import { retryPolicyOf } from "../aws/calls/retry";
import { checkRegion } from "../aws/identity/profile";
import type { AwsSettings } from "../aws/identity/settings";
import type { ApplyOptions, PlanOptions } from "../core";
import { parseDuration } from "../duration";
import { TagPolicyError } from "../errors";
import { resolveJournal } from "../journal/location";
import { KIND_NAMES, selectKinds } from "../kinds";
import { parseMapping } from "../mapping";
import { parseCap, type Cap } from "../plan/cap";
import type { PlanOptions as RunPlanOptions } from "../run/plan";
import { regionsIn } from "../run/resources";
import type { RunControl } from "../scan/progress";
import { log } from "./log";

export interface HandlerOptions extends PlanOptions, ApplyOptions {
  /** `"audit"` logs what would change, and never writes. Default: `"enforce"`. */
  readonly mode?: "enforce" | "audit";
  /** An `s3://` prefix for undo records. Only `"audit"` does without. */
  readonly journal?: string;
  /** How often events may lead to a write to one resource, in an hour of the clock. Default: 5. */
  readonly maxWritesPerHour?: number;
}

/** The options, checked, and sorted by who takes them. */
export interface Settings {
  readonly aws: AwsSettings;
  readonly control: RunControl;
  readonly plan: RunPlanOptions;
  /** Unset in an audit. */
  readonly journal: string | undefined;
  readonly maxResources: Cap | undefined;
  readonly maxWritesPerHour: number;
}

const NAMES: readonly (keyof HandlerOptions)[] = [
  ...(["mapping", "kinds", "regions", "resources", "costs", "trustIndex"] as const),
  ...(["mode", "journal", "maxResources", "maxWritesPerHour"] as const),
  ...(["aws", "retry", "timeout", "signal", "onCall"] as const),
];

const MOST_WRITES_PER_HOUR = 100;

export function checkOptions(options: HandlerOptions): Settings {
  // A misspelt `mode` must not turn an audit into writes.
  const unknown = Object.keys(options).find((name) => !NAMES.some((known) => known === name));
  if (unknown !== undefined) refuse(`Unknown option ${unknown}. They are: ${NAMES.join(", ")}.`);
  const { kinds, regions, resources, trustIndex, maxResources, maxWritesPerHour = 5 } = options;
  const { retry, timeout, signal, onCall } = options;
  const { profile, assumeRoles, allowedAccountIds } = options.aws ?? {};

  selectKinds(kinds);
  checkRegions(regions);
  const regionsOfArns = regionsIn(resources);
  parseCap(maxResources);
  retryPolicyOf(retry);
  if (timeout !== undefined) parseDuration(timeout, "timeout");
  const isCount = Number.isInteger(maxWritesPerHour) && maxWritesPerHour >= 1;
  if (!isCount || maxWritesPerHour > MOST_WRITES_PER_HOUR)
    refuse(`maxWritesPerHour must be a whole number from 1 to ${String(MOST_WRITES_PER_HOUR)}.`);
  const mapping = parseMapping(options.mapping, {
    kinds: KIND_NAMES,
    onWarning: (reason) => {
      log("warn", "mapping", { reason });
    },
  });
  return {
    aws: { profile, assumeRoles, allowedAccountIds, retry, regions: regions ?? regionsOfArns },
    control: { timeout, signal, onCall },
    plan: { mapping, kinds, regions, resources, costs: options.costs, trustIndex },
    journal: journalOf(options),
    maxResources,
    maxWritesPerHour,
  };
}

function checkRegions(regions: unknown): void {
  if (Array.isArray(regions) && regions.length > 0) regions.map(String).forEach(checkRegion);
  else if (regions !== undefined && regions !== "all")
    refuse('regions must be "all" or a list of at least one region, such as ["us-east-1"].');
}

function journalOf({ journal, mode = "enforce" }: HandlerOptions): string | undefined {
  if (!["enforce", "audit"].includes(mode))
    refuse(`mode must be "enforce" or "audit", not ${JSON.stringify(mode)}.`);
  if (mode === "audit" && journal === undefined) return undefined;
  if (typeof journal !== "string" || !journal.startsWith("s3://")) {
    refuse(
      `journal is ${journal === undefined ? "unset" : JSON.stringify(journal)}, but a function's disk ` +
        "does not last, so nothing could be undone. Give a prefix on S3, such as s3://bucket/tag-policy.",
    );
  }
  const location = resolveJournal(journal);
  return mode === "audit" ? undefined : location;
}

function refuse(message: string): never {
  throw new TagPolicyError("invalid-input", message);
}
