import { countsOf, isFailure } from "../apply/counts";
import type { ApplyResult } from "../apply/types";
import type { Connection } from "../aws/calls/connection";
import { messageOf } from "../errors";
import { resolveJournal } from "../journal/location";
import type { Plan } from "../plan/types";
import { undoCommandOf } from "../report/undo-command";
import { refOf } from "../resources";
import { startRun } from "../run";
import { runPlan } from "../run/plan";
import type { Policy } from "../run/policy";
import type { Wanted } from "../scan/wanted";
import type { TrailRecord } from "../sources/creators";
import { distinct, plural } from "../words";
import { log, logChange, logLeftAlone } from "./log";
import type { Message } from "./messages";
import { Problems, type Problem } from "./problems";
import { Managed } from "./wanted";
import { WriteLimit } from "./write-limit";

interface Invocation {
  readonly connection: Connection;
  readonly policy: Policy;
}

/** The messages that are not done with. */
type Unfinished = (readonly [Message, Problem])[];

/** Ten seconds of CloudTrail's history. What lies deeper is left to the full run. */
const MOST_PAGES = 20;

/** A full run. No event starts one, so it cannot loop, and its writes are not counted. */
export async function mendAll(
  { connection, policy }: Invocation,
  messages: readonly Message[],
): Promise<Unfinished> {
  const run = await startRun(policy, { connection });
  const result = policy.mode === "audit" ? undefined : await run.apply();
  report(connection, run.plan, result);
  const failures = result?.results.filter(isFailure) ?? [];
  const reason = `${plural(failures.length, "change")} not made: ${failures[0]?.reason ?? ""}`;
  return failures.length > 0 ? messages.map((message) => [message, { reason }]) : [];
}

/** Reads and plans just the resources that the messages name, all in one run. */
export async function mendNamed(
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
  { connection, policy }: Invocation,
  managed: Managed,
  { only, createRecords }: { only: readonly Wanted[]; createRecords: readonly TrailRecord[] },
): Promise<Problems> {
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
  const maxResources = String(policy.maxResources).includes("%") ? undefined : policy.maxResources;
  const hooks = { connection, plan: () => ({ plan, readings }) };
  const run = await startRun({ ...policy, maxResources }, hooks);
  const problems = new Problems(inventory, plan);
  if (policy.mode === "audit") {
    report(connection, plan, undefined);
    return problems;
  }
  const limit = new WriteLimit(connection, resolveJournal(policy.journal), policy.maxWritesPerHour);
  const result = await run.apply({ resources: await limit.admit(resources, problems, policy) });
  report(connection, plan, result);
  await limit.settle(result, policy);
  problems.addResults(result.results);
  return problems;
}

/** Without a result, the run is an audit. */
function report(connection: Connection, plan: Plan, result: ApplyResult | undefined): void {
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
    undo: result && undoCommandOf(result, { region: connection.region }),
  });
}
