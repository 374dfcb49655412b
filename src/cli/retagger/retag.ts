import { existsSync } from "node:fs";
import { KIND_NAMES } from "../../aws/kinds";
import { connect, type Session } from "../../aws/session";
import { loadMapping } from "../../mapping";
import type { Mapping } from "../../mapping/types";
import { applyPlan } from "../../reconcile/apply";
import { hasFailures } from "../../reconcile/counts";
import { resolveJournal } from "../../reconcile/journal/location";
import { makePlan } from "../../reconcile/plan";
import type { RunControl } from "../../reconcile/types";
import { describeCall, describeOutcomes, undoCommandOf } from "../../report";
import { numeral, plural } from "../../report/words";
import { describeFailure } from "../command";
import { profileInEffect } from "../profile";
import { occasionally } from "../progress";
import { stopOnSignals } from "../stop-signal";
import type { Log } from "./log";
import { logPlan, logResult, logUnmatched } from "./records";
import { DEFAULT_CONFIG, type Settings } from "./settings";

interface Job extends Settings {
  readonly mapping: Mapping;
  readonly log: Log;
}

function readConfig(path: string, log: Log): Mapping | undefined {
  const onWarning = (message: string): void => {
    log("warning", message);
  };
  try {
    return loadMapping(path, { kinds: KIND_NAMES, unknownFields: "warn", onWarning });
  } catch (error) {
    const msg = `Unable to ${existsSync(path) ? "load" : "read"} config file`;
    log("fatal", msg, { error: describeFailure(error) });
    return undefined;
  }
}

/** Whether everything could be read and written. */
async function retagAccount(session: Session, job: Job, control: RunControl): Promise<boolean> {
  const { mapping, kinds, dryRun, log } = job;
  const journal = resolveJournal(job.journal);
  const onUnmatched = logUnmatched.bind(undefined, log);
  const plan = await makePlan(session, { mapping, kinds, onUnmatched }, control);
  logPlan(log, plan, dryRun);
  const totals = { region: session.region, scanned: plan.scanned, unread: plan.unread.length };
  if (dryRun) {
    const count = `${numeral(plan.resources.length)} of ${plural(plan.scanned, "resource")}`;
    const msg = `Account ${plan.accountId}: ${count} would change, and a dry run writes nothing`;
    log("info", msg, { ...totals, ...session.calls });
    return plan.unread.length === 0;
  }

  const result = await applyPlan(session, plan, { journal, journalOptional: true }, control);
  logResult(log, plan, result);
  const undo = undoCommandOf(result, { region: session.region, profile: profileInEffect() });
  log("info", describeOutcomes(result), { ...totals, ...result.calls, undo });
  return plan.unread.length === 0 && !hasFailures(result);
}

/** Gives the exit code. */
export async function retag(settings: Settings, log: Log): Promise<number> {
  if (settings.kinds.length === 0) {
    log(
      "warning",
      "Nothing to do: no kind is switched on. Add one, such as -s3-buckets, or see -h",
    );
    // As in awsRetagger, such a run still checks the mapping, if there is one.
    const hasMapping = settings.config !== DEFAULT_CONFIG || existsSync(DEFAULT_CONFIG);
    return hasMapping && !readConfig(settings.config, log) ? 1 : 0;
  }
  const mapping = readConfig(settings.config, log);
  if (!mapping) return 1;

  const stop = stopOnSignals((message) => {
    log("warning", message);
  });
  const control: RunControl = {
    signal: stop.signal,
    onCall: (call) => {
      log("debug", describeCall(call));
    },
    onProgress: occasionally((progress) => {
      log("info", progress);
    }),
  };
  let session: Session | undefined;
  try {
    session = await connect({}, control);
    const succeeded = await retagAccount(session, { ...settings, mapping, log }, control);
    return stop.exitCode() ?? (succeeded ? 0 : 1);
  } catch (error) {
    log("fatal", "Unable to retag", { error: describeFailure(error) });
    return stop.exitCode() ?? 1;
  } finally {
    session?.close();
  }
}
