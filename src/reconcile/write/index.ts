import { stopReason, withContext, type Context } from "../../aws/context";
import { kindNamed } from "../../aws/kinds";
import type { Session } from "../../aws/session";
import { messageOf } from "../../errors";
import { groupBy } from "../../lists";
import type { Line } from "../journal/format";
import { openStore } from "../journal/store";
import { JournalWriter, type JournalOptions } from "../journal/writer";
import { ProgressMeter } from "../progress";
import { nameOf, placeOf, refOf, targetOf } from "../refs";
import type { ApplyResult, ChangeResult, RunControl } from "../types";
import { writeDirectly, type WriteLane } from "./direct";
import type { Task } from "./task";
import { writeOnTrust } from "./trusted";

export interface WriteOptions extends JournalOptions {
  /** The run that this one undoes. */
  readonly undoes?: string;
  /** The kinds and regions, as `placeOf` names them, whose additions need no direct read. */
  readonly trusted?: ReadonlySet<string>;
}

/** Carries out the tasks. Once writing may have begun it never throws: the result tells all. */
export function writeAll(
  session: Session,
  tasks: readonly Task[],
  options: WriteOptions,
  control?: RunControl,
): Promise<ApplyResult> {
  const groups = groupBy(tasks, (task) => placeOf(task.resource)).map((group) => {
    const { resource } = group[0];
    return {
      group,
      kind: kindNamed(resource.kind),
      region: resource.region,
      place: placeOf(resource),
    };
  });
  return withContext(control, async (context) => {
    const knownNotices = new Set(session.notices);
    const journal = new JournalWriter(session, options, options.undoes);
    const recorded = new Set<string>();
    const record = recorder(session, context, journal, options, recorded);
    const meter = new ProgressMeter("apply", control?.onProgress);

    await Promise.all(
      groups.map(async ({ group, kind, region, place }) => {
        meter.expect(place, group.length);
        const finished = meter.finish.bind(meter, place);
        const lane: WriteLane = { session, context, kind, region, record, finished };
        try {
          if (options.trusted?.has(place)) await writeOnTrust(lane, group);
          await writeDirectly(
            lane,
            group.filter((task) => task.open.length > 0),
          );
        } catch (error) {
          context.stop(`The run met an unexpected error: ${messageOf(error)}`);
        }
      }),
    );

    const stopped = stopReason(context);
    for (const task of tasks) task.settle(task.open, "not-started", stopped);
    const results = tasks.flatMap((task) => task.outcomes);
    await noteUnwritten(session, journal, options, results, recorded, control);
    const wasCutShort = results.some(
      ({ outcome }) => outcome === "not-started" || outcome === "unknown",
    );
    return {
      accountId: session.accountId,
      results,
      ...(stopped !== undefined && wasCutShort && { stopped }),
      ...(journal.reference && { journal: journal.reference }),
      calls: session.calls,
      notices: [...session.notices].filter((notice) => !knownNotices.has(notice)),
    };
  });
}

/** Stopping the run is what keeps an unrecorded write from being sent: no call starts after it. */
function recorder(
  session: Session,
  context: Context,
  journal: JournalWriter,
  options: JournalOptions,
  recorded: Set<string>,
): WriteLane["record"] {
  const store = openStore(session, context, options.journal);
  return async (tasks, unverified) => {
    if (stopReason(context) !== undefined) return;
    const lines = tasks.map(({ resource, open }): Line => {
      for (const { key } of open) recorded.add(nameOf(resource, key));
      const target = { ...refOf(resource), ...targetOf(resource) };
      return { write: { ...target, changes: open, ...(unverified && { unverified }) } };
    });
    await journal.record(store, lines).catch((error: unknown) => {
      context.stop(messageOf(error));
    });
  };
}

/** So that undo does not take for ours a value that someone else sets later. It can do without. */
async function noteUnwritten(
  session: Session,
  journal: JournalWriter,
  options: JournalOptions,
  results: readonly ChangeResult[],
  recorded: ReadonlySet<string>,
  control: RunControl | undefined,
): Promise<void> {
  if (!journal.reference) return;
  const lines = results
    .filter(({ outcome }) => outcome !== "written" && outcome !== "unknown")
    .filter((result) => recorded.has(nameOf(result, result.change.key)))
    .map((result): Line => ({ notWritten: { ...refOf(result), key: result.change.key } }));
  // A context of its own, as the run's may have stopped.
  await withContext({ timeout: "5s", onCall: control?.onCall }, (context) =>
    journal.record(openStore(session, context, options.journal), lines),
  ).catch(() => undefined);
}
