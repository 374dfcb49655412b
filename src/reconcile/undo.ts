import { hasFault } from "../aws/aws-error";
import { stopReason, withContext, type Context } from "../aws/context";
import { kindNamed } from "../aws/kinds";
import type { Session } from "../aws/session";
import { TagPolicyError } from "../errors";
import { groupBy } from "../lists";
import type { Change } from "../rules/types";
import { compareText, type Tags } from "../tags";
import { checkSameAccount } from "./apply";
import type { RecordedRun } from "./journal/format";
import { JournalReader } from "./journal/reader";
import type { JournalOptions } from "./journal/writer";
import { ProgressMeter } from "./progress";
import { readDirectly } from "./read";
import { reasonOf } from "./reasons";
import { compareRefs, placeOf, refOf, targetOf } from "./refs";
import { whyKept, type Refused } from "./screen";
import type {
  ApplyResult,
  ChangedResource,
  RunControl,
  SkippedChange,
  UndoPlan,
  Unread,
} from "./types";
import { writeAll } from "./write";
import { Task } from "./write/task";

export interface RunSummary {
  readonly run: string;
  readonly startedAt: string;
  readonly resources: number;
  readonly changes: number;
  readonly undoes?: string;
}

/** This account's runs, newest first. */
export function listRuns(
  session: Session,
  journal: string,
  control?: RunControl,
): Promise<RunSummary[]> {
  return withContext(control, async (context) => {
    const summaries: RunSummary[] = [];
    for await (const recorded of new JournalReader(session, context, journal).runs()) {
      const { run, startedAt, resources, undoes } = recorded;
      const changes = resources.reduce((sum, resource) => sum + resource.changes.length, 0);
      summaries.push({ run, startedAt, resources: resources.length, changes, undoes });
    }
    return summaries;
  });
}

/** Works out how to take back a run, by default the latest. It makes no write call. */
export function planUndo(
  session: Session,
  options: { readonly journal: string; readonly run?: string },
  control?: RunControl,
): Promise<UndoPlan> {
  return withContext(control, async (context) => {
    const journal = new JournalReader(session, context, options.journal);
    const recorded = await journal.find(options.run);
    if (options.run === undefined && recorded.undoes !== undefined) {
      // Running the same command again after a half-done undo must finish it, not reverse it.
      const rest = await reversalOf(session, context, await journal.find(recorded.undoes), control);
      if (rest.resources.length > 0 || rest.unread.length > 0) return rest;
    }
    return reversalOf(session, context, recorded, control);
  });
}

async function reversalOf(
  session: Session,
  context: Context,
  recorded: RecordedRun,
  control: RunControl | undefined,
): Promise<UndoPlan> {
  let alreadyBack = 0;
  const resources: ChangedResource[] = [];
  const skipped: SkippedChange[] = [];
  const unread: Unread[] = [];
  const skip = (resource: ChangedResource, change: Change, reason: string): void => {
    skipped.push({ ...refOf(resource), change, outcome: "skipped", reason });
  };
  const meter = new ProgressMeter("scan", control?.onProgress);
  const reads = groupBy(recorded.resources.map(reversed), placeOf).map((group) => {
    const place = placeOf(group[0]);
    meter.expect(place, group.length);
    const lane = { session, context, kind: kindNamed(group[0].kind), region: group[0].region };
    return readDirectly(lane, group, {
      found(resource, reading) {
        meter.finish(place, 1);
        const { changes, spared } = compare(resource.changes, reading.tags);
        for (const { change, reason } of spared) skip(resource, change, reason);
        alreadyBack += resource.changes.length - changes.length - spared.length;
        if (changes.length === 0) return;
        resources.push({ ...resource, changes });
        session.readings.set(resource.arn, reading);
      },
      failed(resource, error) {
        meter.finish(place, 1);
        if (!hasFault(error, "gone"))
          unread.push({ ...refOf(resource), reason: reasonOf(error, resource) });
        else for (const change of resource.changes) skip(resource, change, "the resource is gone");
      },
    });
  });
  await Promise.all(reads);
  const stopped = stopReason(context);
  if (stopped !== undefined) throw new TagPolicyError("stopped", `${stopped} Nothing was written.`);
  return {
    accountId: session.accountId,
    run: recorded.run,
    ...(recorded.undoes !== undefined && { undoes: recorded.undoes }),
    resources: resources.sort(compareRefs),
    skipped: skipped.sort(compareRefs),
    unread: unread.sort(compareRefs),
    alreadyBack,
  };
}

export async function applyUndo(
  session: Session,
  plan: UndoPlan,
  options: JournalOptions,
  control?: RunControl,
): Promise<ApplyResult> {
  checkSameAccount(session, plan.accountId);
  const tasks = plan.resources.map(
    (resource) =>
      new Task(resource, (tags) => ({
        wanted: compare(resource.changes, tags).changes,
        objection: (change) =>
          compare(resource.changes, tags).spared.find((entry) => entry.change === change)?.reason,
      })),
  );
  return writeAll(session, tasks, { ...options, undoes: plan.run }, control);
}

/** A renamed tag's new key may go only once its old key is back. */
function reversed(resource: ChangedResource): ChangedResource {
  const changes = resource.changes.map(({ key, oldValue, newValue }): Change => {
    const needs = resource.changes.flatMap((other) =>
      other.needs?.includes(key) ? [other.key] : [],
    );
    const change = { key, oldValue: newValue, newValue: oldValue, rule: "undo" };
    return needs.length > 0 ? { ...change, needs } : change;
  });
  changes.sort((a, b) => compareText(a.key, b.key));
  return { ...refOf(resource), ...targetOf(resource), changes };
}

/** A tag that is already back, or that a killed run never wrote, is in neither list. */
function compare(
  reversals: readonly Change[],
  tags: Tags,
): { changes: Change[]; spared: Refused[] } {
  const due = reversals.filter(({ key, newValue }) => (tags.get(key) ?? null) !== newValue);
  const isEdited = (key: string): boolean =>
    due.some((change) => change.key === key && (tags.get(key) ?? null) !== change.oldValue);
  const spared = due.flatMap((change) => {
    const reason = isEdited(change.key)
      ? "the tag was edited since the run"
      : whyKept(change, isEdited);
    return reason === undefined ? [] : [{ change, reason }];
  });
  return {
    changes: due.filter((change) => !spared.some((entry) => entry.change === change)),
    spared,
  };
}
