import { countsOf, isFailure } from "../apply/counts";
import type { ApplyResult } from "../apply/types";
import type { Connection } from "../aws/calls/connection";
import { messageOf } from "../errors";
import { checkCap } from "../plan/cap";
import type { Plan } from "../plan/types";
import { undoCommandOf } from "../report/undo-command";
import { refOf } from "../resources";
import { runApply } from "../run/apply";
import { runPlan } from "../run/plan";
import type { Wanted } from "../scan/wanted";
import type { TrailRecord } from "../sources/creators";
import { distinct, plural } from "../words";
import { log, logChange, logLeftAlone } from "./log";
import type { Message } from "./messages";
import type { Settings } from "./options";
import { Setbacks, type Setback } from "./setbacks";
import { Managed } from "./wanted";
import { WriteLimit } from "./write-limit";

interface Invocation {
  readonly connection: Connection;
  readonly settings: Settings;
}

/** The messages that are not done with. */
type Unfinished = (readonly [Message, Setback])[];

/** Ten seconds of CloudTrail's history. What lies deeper is left to the full run. */
const MOST_PAGES = 20;

/** A full run. No event starts one, so it cannot loop, and its writes are not counted. */
export async function mendAll(
  { connection, settings }: Invocation,
  messages: readonly Message[],
): Promise<Unfinished> {
  const { journal, maxResources, control } = settings;
  const { plan, readings } = await runPlan(connection, settings.plan, control);
  const options = { readings, maxResources, trustIndex: settings.plan.trustIndex };
  const result =
    journal === undefined
      ? undefined
      : await runApply(connection, plan, { ...options, journal }, control);
  report(connection, plan, result);
  const failures = result?.results.filter(isFailure) ?? [];
  const reason = `${plural(failures.length, "change")} not made: ${failures[0]?.reason ?? ""}`;
  return failures.length > 0 ? messages.map((message) => [message, { reason }]) : [];
}

/** Reads and plans just the resources that the messages name, all in one run. */
export async function mendNamed(
  invocation: Invocation,
  messages: readonly Message[],
): Promise<Unfinished> {
  const managed = new Managed(invocation.connection, invocation.settings.plan);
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
    (error: unknown) => ({ of: (): Setback => ({ reason: messageOf(error) }) }),
  );
  return relevant.flatMap(({ message, mentions }) => {
    const setback = verdict.of(mentions, message.hint.type === "call");
    return setback ? [[message, setback] as const] : [];
  });
}

async function planAndWrite(
  { connection, settings }: Invocation,
  managed: Managed,
  { only, createRecords }: { only: readonly Wanted[]; createRecords: readonly TrailRecord[] },
): Promise<Setbacks> {
  const { journal, maxResources, control } = settings;
  const { mapping, trustIndex } = settings.plan;
  const { kinds, regions } = managed;
  const creators = { createRecords, mostPages: MOST_PAGES };
  const options = { mapping, trustIndex, kinds, regions, only, creators };
  const { inventory, readings, ...planned } = await runPlan(connection, options, control);
  const resources = planned.plan.resources.filter(({ arn }) => managed.allows(arn));
  const plan = { ...planned.plan, resources };
  const setbacks = new Setbacks(inventory, plan);
  if (journal === undefined) {
    report(connection, plan, undefined);
    return setbacks;
  }
  // A share of the few resources that a batch names would say nothing about the account.
  if (!String(maxResources).includes("%")) checkCap(plan, maxResources);
  const limit = new WriteLimit(connection, journal, settings.maxWritesPerHour);
  const admitted = { ...plan, resources: await limit.admit(resources, setbacks, control) };
  const result = await runApply(connection, admitted, { journal, readings, trustIndex }, control);
  report(connection, plan, result);
  await limit.settle(result, control);
  setbacks.addResults(result.results);
  return setbacks;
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
