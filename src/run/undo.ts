import type { ApplyResult } from "../apply/types";
import { applyReversal, reversalOf, type PlannedUndo } from "../apply/undo";
import type { WriteOptions } from "../apply/write-all";
import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { allSince, type RecordedRun } from "../journal/format";
import { JournalReader, type UnusableRun } from "../journal/reader";
import type { UndoPlan } from "../plan/types";
import type { RunControl } from "../scan/progress";
import { checkSameAccount } from "./apply";

/**
 * Works out how to take back a run, by default the latest, or all runs `since` a time in ISO 8601
 * and UTC. It makes no write call.
 */
export function planUndo(
  connection: Connection,
  options: { readonly journal: string; readonly run?: string; readonly since?: string },
  control?: RunControl,
): Promise<PlannedUndo> {
  return withScope(connection, control, async (home) => {
    const journal = new JournalReader(home, options.journal);
    const name = options.since === undefined ? options.run : allSince(options.since);
    const recorded = await journal.find(name);
    if (name === undefined && recorded.undoes !== undefined) {
      // Running the same command again after a half-done undo must finish it, not reverse it.
      const rest = await reversalOf(home, await journal.find(recorded.undoes), control);
      if (rest.plan.resources.length > 0 || rest.plan.unread.length > 0) return rest;
    }
    return reversalOf(home, recorded, control);
  });
}

export async function runUndo(
  connection: Connection,
  plan: UndoPlan,
  options: WriteOptions,
  control?: RunControl,
): Promise<ApplyResult> {
  checkSameAccount(connection, plan.accountId);
  return applyReversal(connection, plan, options, control);
}

export interface RunSummary {
  readonly run: string;
  readonly startedAt: string;
  readonly resources: number;
  readonly changes: number;
  readonly undoes?: string;
}

/** This account's runs, newest first, with those that cannot be used. */
export function listRuns(
  connection: Connection,
  journal: string,
  { since, ...control }: RunControl & { readonly since?: string } = {},
): Promise<(RunSummary | UnusableRun)[]> {
  return withScope(connection, control, async (home) => {
    const runs = await new JournalReader(home, journal).runsSince(since ?? "", (it) =>
      "problem" in it ? it : summaryOf(it),
    );
    return runs.reverse();
  });
}

function summaryOf({ run, startedAt, resources, undoes }: RecordedRun): RunSummary {
  const changes = resources.reduce((sum, resource) => sum + resource.changes.length, 0);
  return { run, startedAt, resources: resources.length, changes, undoes };
}
