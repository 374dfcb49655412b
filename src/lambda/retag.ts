import { countsOf, isFailure } from "../apply/counts";
import type { ApplyResult } from "../apply/types";
import type { Connection } from "../aws/calls/connection";
import { messageOf } from "../errors";
import { resolveJournal } from "../journal/location";
import { isShare } from "../plan/cap";
import { combined } from "../plan/organization";
import type { Plan } from "../plan/types";
import { describeUnread } from "../report";
import { routeOf, undoCommandOf } from "../report/undo-command";
import { refOf } from "../resources";
import { startRun } from "../run";
import { type PlanOptions, runPlan } from "../run/plan";
import type { Policy } from "../run/policy";
import type { Wanted } from "../scan/wanted";
import type { TrailRecord } from "../sources/creators";
import { distinct, plural, someOf } from "../words";
import { log, logChange, logLeftAlone } from "./log";
import type { Message } from "./messages";
import { Problems, type Problem } from "./problems";
import { Managed } from "./wanted";
import { WriteLimit } from "./write-limit";

export interface Invocation {
  readonly connection: Connection;
  readonly policy: PlanOptions;
  /** Set if the connection is to a member of this organization. */
  readonly organization?: Policy["organization"];
}

/** The messages that are not done with. */
export type Unfinished = (readonly [Message, Problem])[];

/** Ten seconds of CloudTrail's history. What lies deeper is left to the full run. */
const MOST_PAGES = 20;

/** For `catch`: the messages are to be tried again. */
export function handBack(messages: readonly Message[]): (error: unknown) => Unfinished {
  return (error) => messages.map((message) => [message, { reason: messageOf(error) }]);
}

export async function retag(
  invocation: Invocation,
  messages: readonly Message[],
): Promise<Unfinished> {
  const scheduled = messages.filter(({ hint }) => hint.type === "schedule");
  const named = messages.filter(({ hint }) => hint.type !== "schedule");
  // Events first, since they know their creators.
  return [
    ...(named.length > 0 ? await retagNamed(invocation, named).catch(handBack(named)) : []),
    ...(scheduled.length > 0 ? await retagAll(invocation).then(() => [], handBack(scheduled)) : []),
  ];
}

/**
 * A full run, which throws unless all was read and written. No event starts one, so it cannot loop,
 * and its writes are not counted.
 */
async function retagAll(invocation: Invocation): Promise<void> {
  const { connection, policy } = invocation;
  const run = await startRun(policy, { connection });
  const plan = combined(run.plan);
  const result = policy.mode === "audit" ? undefined : await run.apply();
  report(invocation, plan, result);
  const failures = result?.results.filter(isFailure) ?? [];
  if (failures[0]) {
    throw new Error(`${plural(failures.length, "change")} not made: ${failures[0].reason ?? ""}`);
  }
  if (plan.unread.length > 0) throw new Error(someOf(describeUnread(plan.unread), 3));
}

/** Reads and plans just the resources that the messages name, all in one run. */
async function retagNamed(
  invocation: Invocation,
  messages: readonly Message[],
): Promise<Unfinished> {
  const managed = new Managed(invocation.connection, invocation.policy);
  const relevant = messages.flatMap((message) => {
    const mentions = managed.mentionsOf(message.hint);
    if (typeof mentions !== "string") return { message, mentions };
    log("info", "ignored", { messageId: message.id, reason: mentions });
    return [];
  });
  if (relevant.length === 0) return [];
  const only = relevant.flatMap(({ mentions }) => mentions.flat());
  const createRecords = relevant.flatMap(({ message: { hint } }) =>
    hint.type === "call" ? [hint.record] : [],
  );
  const verdict = await planAndWrite(invocation, managed, { only, createRecords }).catch(
    (error: unknown) => ({ of: (): Problem => ({ reason: messageOf(error) }) }),
  );
  return relevant.flatMap(({ message, mentions }) => {
    const problem = verdict.of(mentions, message.hint.type === "call");
    return problem ? [[message, problem] as const] : [];
  });
}

async function planAndWrite(
  invocation: Invocation,
  managed: Managed,
  { only, createRecords }: { only: readonly Wanted[]; createRecords: readonly TrailRecord[] },
): Promise<Problems> {
  const { connection, policy } = invocation;
  const { kinds, regions } = managed;
  const creators = { createRecords, mostPages: MOST_PAGES };
  const scan = {
    ...policy,
    kinds,
    regions,
    only,
    creators,
    resources: undefined,
    costs: undefined,
  };
  const { inventory, readings, ...planned } = await runPlan(connection, scan, policy);
  const resources = planned.plan.resources.filter(({ arn }) => managed.allows(arn));
  const plan = { ...planned.plan, resources };
  // A share of the few resources that a batch names would say nothing about the account.
  const maxResources = isShare(policy.maxResources) ? undefined : policy.maxResources;
  const hooks = { connection, plan: () => ({ plan, readings }) };
  const run = await startRun({ ...policy, maxResources }, hooks);
  const problems = new Problems(inventory, plan);
  if (policy.mode === "audit") {
    report(invocation, plan, undefined);
    return problems;
  }
  const limit = new WriteLimit(connection, resolveJournal(policy.journal), policy.maxWritesPerHour);
  const result = await run.apply({ resources: await limit.admit(resources, problems, policy) });
  report(invocation, plan, result);
  await limit.settle(result, policy);
  problems.addResults(result.results);
  return problems;
}

/** Without a result, the run is an audit. */
function report(
  { connection, policy, organization = policy.organization }: Invocation,
  plan: Plan,
  result: ApplyResult | undefined,
): void {
  const where = { account: plan.accountId, run: result?.journal?.run };
  logLeftAlone(plan);
  for (const entry of result?.results ?? [])
    logChange(isFailure(entry) ? "error" : "info", entry, where);
  for (const resource of result ? [] : plan.resources) {
    for (const change of resource.changes)
      logChange("info", { ...refOf(resource), change, outcome: "pending" }, where);
  }
  log("info", "run", {
    ...where,
    mode: result ? "enforce" : "audit",
    ...countsOf(plan, result),
    spend: plan.spend?.byTag,
    calls: connection.calls.calls,
    notices: distinct([...plan.notices, ...(result?.notices ?? [])]),
    stopped: result?.stopped,
    undo: result && undoCommandOf(result, routeOf(connection, organization)),
  });
}
