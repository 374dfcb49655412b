import { existsSync } from "node:fs";
import { hasFailures } from "../../apply/counts";
import type { Connection } from "../../aws/calls/connection";
import { withConnection } from "../../aws/identity/connect";
import { KIND_NAMES } from "../../kinds";
import { loadMapping } from "../../mapping/load";
import type { Mapping } from "../../mapping/types";
import { combined } from "../../plan/organization";
import { describeCall, describeOutcomes, undoCommandOf } from "../../report";
import { startRun } from "../../run";
import { runPlan } from "../../run/plan";
import type { RunControl } from "../../scan/progress";
import { numeral, plural } from "../../words";
import { prompts } from "../ask";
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
async function retagAccount(
  connection: Connection,
  job: Job,
  control: RunControl,
): Promise<boolean> {
  const { mapping, kinds, journal, dryRun, log } = job;
  // Not the mapping's settings: this program goes by its own flags, as awsRetagger did.
  const policy = { mapping, kinds, journal };
  const onUnmatched = logUnmatched.bind(undefined, log);
  const run = await startRun(policy, {
    connection,
    control,
    plan: () => runPlan(connection, { ...policy, onUnmatched }, control),
  });
  const plan = combined(run.plan);
  logPlan(log, plan, dryRun);
  const totals = { region: connection.region, scanned: plan.scanned, unread: plan.unread.length };
  if (dryRun) {
    const count = `${numeral(plan.resources.length)} of ${plural(plan.scanned, "resource")}`;
    const msg = `Account ${plan.accountId}: ${count} would change, and a dry run writes nothing`;
    log("info", msg, { ...totals, ...connection.calls });
    return plan.unread.length === 0;
  }

  const result = await run.apply({ journalOptional: true });
  logResult(log, plan, result);
  const undo = undoCommandOf(result, { region: connection.region, profile: profileInEffect() });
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
  try {
    const succeeded = await withConnection(prompts(), control, (connection) =>
      retagAccount(connection, { ...settings, mapping, log }, control),
    );
    return stop.exitCode() ?? (succeeded ? 0 : 1);
  } catch (error) {
    log("fatal", "Unable to retag", { error: describeFailure(error) });
    return stop.exitCode() ?? 1;
  }
}
