import { KIND_NAMES, type KindName } from "./aws/kinds";
import { connect, type Session } from "./aws/session";
import type { AssumeRole, RetrySettings } from "./aws/settings";
import { loadMapping, parseMapping } from "./mapping";
import type { Mapping, MappingInput } from "./mapping/types";
import { applyPlan } from "./reconcile/apply";
import { resolveJournal } from "./reconcile/journal/location";
import { makePlan } from "./reconcile/plan";
import { parsePlan } from "./reconcile/saved-plan";
import type { ApplyResult, Plan, RunControl } from "./reconcile/types";

export { TagPolicyError } from "./errors";
export type { CallRecord } from "./aws/call-record";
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
  const { kinds, regions, trustIndex } = options;
  const mapping = parseMapping(options.mapping, mappingOptions);
  return withSession(options, regions === "all" ? undefined : regions?.[0], (session) =>
    makePlan(session, { mapping, kinds, regions, trustIndex }, options),
  );
}

/**
 * Writes a plan's changes, in its account only, sparing tags that were edited since. It throws only
 * before the first write: after that, each change's `outcome` tells what became of it.
 */
export async function apply(planned: Plan, options: ApplyOptions = {}): Promise<ApplyResult> {
  const { trustIndex, maxResources } = options;
  const checked = parsePlan(planned, "The first argument");
  const journal = resolveJournal(options.journal);
  return withSession(options, checked.regions[0], (session) =>
    applyPlan(session, checked, { journal, trustIndex, maxResources }, options),
  );
}

async function withSession<T>(
  options: CommonOptions,
  fallbackRegion: string | undefined,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { profile, assumeRoles, allowedAccountIds } = options.aws ?? {};
  const settings = {
    profile,
    assumeRoles,
    allowedAccountIds,
    retry: options.retry,
    fallbackRegion,
  };
  const session = await connect(settings, options);
  try {
    return await work(session);
  } finally {
    session.close();
  }
}
