import type { ApplyResult } from "./apply/types";
import { withConnection } from "./aws/identity/connect";
import type { AssumeRole, AwsSettings, RetrySettings } from "./aws/identity/settings";
import { resolveJournal } from "./journal/location";
import { KIND_NAMES, type KindName } from "./kinds";
import { parseMapping } from "./mapping";
import { loadMapping } from "./mapping/load";
import type { Mapping, MappingInput } from "./mapping/types";
import { parsePlan } from "./plan/saved-plan";
import type { Plan } from "./plan/types";
import { runApply } from "./run/apply";
import { runPlan } from "./run/plan";
import { regionsIn } from "./run/resources";
import type { RunControl } from "./scan/progress";

export { TagPolicyError } from "./errors";
export type { CallRecord } from "./aws/calls/call-record";
export type { Change } from "./rules/types";
export type { ApplyResult, Mapping, MappingInput, Plan };

interface CommonOptions extends Pick<RunControl, "signal" | "timeout" | "onCall"> {
  /** Whatever is unset comes from the environment, as in the AWS CLI. */
  readonly aws?: {
    readonly profile?: string;
    readonly assumeRoles?: readonly AssumeRole[];
    readonly allowedAccountIds?: readonly string[];
  };
  readonly retry?: RetrySettings;
  /** Add missing tags on the tagging index's word, without a direct read. Default: false. */
  readonly trustIndex?: boolean;
}

export interface PlanOptions extends CommonOptions {
  readonly mapping: MappingInput | Mapping;
  /** Default: awsRetagger's nine. */
  readonly kinds?: readonly KindName[] | "all";
  /** Default: the environment's. */
  readonly regions?: readonly string[] | "all";
  /** Only these ARNs. Where `kinds` or `regions` is unset, the ARNs decide. */
  readonly resources?: readonly string[];
  /** Cost files, for the plan's `spend`: a file, a folder or an `s3://` prefix. */
  readonly costs?: string;
}

export interface ApplyOptions extends CommonOptions {
  /** A folder or `s3://` prefix for undo records. Default: `.tag-policy/`. */
  readonly journal?: string;
  /** The most resources that may change: a count, or a share of those scanned such as `"10%"`. */
  readonly maxResources?: number | string;
}

const mappingOptions = {
  kinds: KIND_NAMES,
  onWarning: (message: string): void => {
    process.emitWarning(message, "TagPolicyWarning");
  },
};

/** Reads and validates a JSON or YAML mapping. */
export function readMapping(path: string): Mapping {
  return loadMapping(path, mappingOptions);
}

/** Scans the account and returns what would change, as JSON-safe data. It makes no write call. */
export async function plan(options: PlanOptions): Promise<Plan> {
  const { kinds, regions, resources, costs, trustIndex } = options;
  const mapping = parseMapping(options.mapping, mappingOptions);
  const planned = await withConnection(
    settingsOf(options, regions ?? regionsIn(resources)),
    options,
    (connection) =>
      runPlan(connection, { mapping, kinds, regions, resources, costs, trustIndex }, options),
  );
  return planned.plan;
}

/**
 * Writes a plan's changes, in its account only, sparing tags that were edited since. It throws only
 * before the first write: after that, each change's `outcome` tells what became of it.
 */
export async function apply(planned: Plan, options: ApplyOptions = {}): Promise<ApplyResult> {
  const { trustIndex, maxResources } = options;
  const checked = parsePlan(planned, "The first argument", KIND_NAMES);
  const journal = resolveJournal(options.journal);
  return withConnection(settingsOf(options, checked.regions), options, (connection) =>
    runApply(connection, checked, { journal, trustIndex, maxResources }, options),
  );
}

function settingsOf({ aws, retry }: CommonOptions, regions: AwsSettings["regions"]): AwsSettings {
  const { profile, assumeRoles, allowedAccountIds } = aws ?? {};
  return { profile, assumeRoles, allowedAccountIds, retry, regions };
}
