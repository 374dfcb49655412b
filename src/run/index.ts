/** The one run behind every front end. */
import type { ApplyResult } from "../apply/types";
import type { WriteOptions } from "../apply/write-all";
import type { Connection } from "../aws/calls/connection";
import type * as Identity from "../aws/identity/connect";
import type { AwsSettings } from "../aws/identity/settings";
import { TagPolicyError } from "../errors";
import { resolveJournal } from "../journal/location";
import { checkCap } from "../plan/cap";
import type { Plan } from "../plan/types";
import { describeUnread } from "../report";
import { refOf } from "../resources";
import type { RunControl } from "../scan/progress";
import { checkSameAccount, runApply } from "./apply";
import { type Planned, runPlan } from "./plan";
import { awsSettingsOf, type Policy } from "./policy";

/** What a front end adds to a run. It orders no guard itself. */
export interface RunHooks {
  /** What the policy's `aws` option is laid over. */
  readonly aws?: AwsSettings;
  /** In place of a new connection. It stays open. */
  readonly connection?: Connection;
  readonly control?: RunControl;
  /** Throws if the credentials lead to an account that this run must leave alone. */
  readonly checkAccount?: (accountId: string) => void;
  /** A plan in place of a full scan, such as a saved one. */
  readonly plan?: (connection: Connection) => Promise<Planned> | Planned | undefined;
  /** Called before the guards, so that a refused plan can be read. */
  readonly show?: (plan: Plan, connection: Connection) => Promise<void> | void;
}

/** A plan that has passed every guard. */
export interface Run extends Planned {
  readonly connection: Connection;
  readonly hasWrites: boolean;
  /** `resources` narrows it to some of the plan's. In an audit it writes nothing. */
  apply(
    options?: Partial<WriteOptions & Pick<Plan, "resources">>,
    control?: RunControl,
  ): Promise<ApplyResult>;
  close(): void;
}

/** Connects, checks the account, plans, checks `strict` and the cap, and then can apply. */
export async function startRun(policy: Policy, hooks: RunHooks = {}): Promise<Run> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Help loads no AWS package.
  const { connect } = require("../aws/identity/connect") as typeof Identity;
  const control = { ...policy, ...hooks.control };
  const connection = hooks.connection ?? (await connect(awsSettingsOf(policy, hooks.aws), control));
  const close = hooks.connection ? (): void => undefined : connection.close;
  try {
    hooks.checkAccount?.(connection.accountId);
    const { plan, readings } = await (hooks.plan?.(connection) ??
      runPlan(connection, policy, control));
    checkSameAccount(connection, plan.accountId);
    await hooks.show?.(plan, connection);
    if (policy.strict) checkAllRead(plan);
    const isAudit = policy.mode === "audit";
    if (!isAudit) checkCap(plan, policy.maxResources);

    const apply: Run["apply"] = async ({ resources = plan.resources, ...given } = {}, more) => {
      if (isAudit) return audited(plan, connection);
      const options = { ...policy, journal: resolveJournal(policy.journal), readings, ...given };
      return runApply(connection, { ...plan, resources }, options, { ...control, ...more });
    };
    const hasWrites = !isAudit && plan.resources.length > 0;
    return { plan, readings, connection, hasWrites, apply, close };
  } catch (error) {
    close();
    throw error;
  }
}

export async function withRun<T>(
  policy: Policy,
  hooks: RunHooks,
  work: (run: Run) => Promise<T> | T,
): Promise<T> {
  const run = await startRun(policy, hooks);
  try {
    return await work(run);
  } finally {
    run.close();
  }
}

function checkAllRead({ unread }: Plan): void {
  if (unread.length === 0) return;
  const advice = "Nothing was written, since strict is set. Fix the cause, or exclude these.";
  throw new TagPolicyError("nothing-read", [...describeUnread(unread), advice].join("\n"));
}

function audited({ accountId, resources }: Plan, { calls }: Connection): ApplyResult {
  const reason = 'mode is "audit", which never writes';
  const results = resources.flatMap((resource) =>
    resource.changes.map((change) => ({
      ...refOf(resource),
      ...{ change, outcome: "skipped" as const, reason },
    })),
  );
  return { accountId, results, calls: { ...calls }, notices: [] };
}
