import { stopReason } from "../../aws/context";
import type { Reading } from "../../aws/session";
import { chunks, groupBy } from "../../lists";
import type { Change } from "../../rules/types";
import { eachAtMost } from "../batches";
import { readDirectly, WIDTH, type Lane } from "../read";
import { reasonOf } from "../reasons";
import { editsOf, tagsOf } from "../refs";
import { outcomeOf, Round } from "./round";
import type { Task } from "./task";

export interface WriteLane extends Lane {
  /** Resolves once the tasks' open changes are in the journal. If they cannot be, it stops the run. */
  readonly record: (tasks: readonly Task[], unverified: boolean) => Promise<void>;
  readonly finished: (count: number) => void;
}

/** A long wait behind the pacer costs a round, so a slow but moving run needs many. */
const MOST_ROUNDS = 50;
/** For kinds that read many at once: so few writes that all are sent while the read is fresh. */
const BATCHED = { width: 2, writesPerWave: 12 };

/** Reads each resource, decides again, records, and writes, with reads and writes overlapping. */
export async function writeDirectly(lane: WriteLane, tasks: readonly Task[]): Promise<void> {
  const width = (lane.kind.batch?.read ?? 1) > 1 ? BATCHED.width : WIDTH;
  await eachAtMost(width, wavesOf(lane, tasks), async (wave) => {
    let left: readonly Task[] = wave;
    for (let round = 1; left.length > 0 && stopReason(lane.context) === undefined; round++) {
      await playRound(lane, left, round === MOST_ROUNDS);
      left = left.filter((task) => task.open.length > 0);
    }
    lane.finished(wave.length);
  });
}

/** Resources that share one read. Equal changes stay together, so that they can share a write. */
function wavesOf({ kind, session }: Lane, tasks: readonly Task[]): Task[][] {
  const { read = 1, write = 1 } = kind.batch ?? {};
  const writes = groupBy(tasks, (task) => (write > 1 ? editsOf(task.open) : "")).flatMap((group) =>
    chunks(group, Math.min(read, write)),
  );
  // What the scan has just read goes first, while that read can still be used.
  const isRead = (batch: Task[]): number =>
    Number(batch.some(({ arn }) => session.readings.has(arn)));
  const waves: Task[][][] = [];
  for (const batch of writes.sort((a, b) => isRead(b) - isRead(a))) {
    const wave = waves.at(-1);
    const fits =
      wave && wave.length < BATCHED.writesPerWave && wave.flat().length + batch.length <= read;
    if (fits) wave.push(batch);
    else waves.push([batch]);
  }
  return waves.map((wave) => wave.flat());
}

/** Leaves open only the changes that must be decided afresh. */
async function playRound(lane: WriteLane, wave: readonly Task[], isLast: boolean): Promise<void> {
  const readAt = await readAndReconsider(lane, wave);
  const notAfter = readAt + lane.session.connection.bounds.freshness;
  const tasks = wave.filter((task) => task.open.length > 0);
  await lane.record(tasks, lane.kind.indexOnly === true);
  const round = new Round(lane, notAfter, isLast);
  const { kind } = lane;
  if (kind.retag) {
    await round.write(
      tasks,
      () => true,
      async (aws, batch, changes) => {
        for (const task of batch) await kind.retag?.(aws, task, tagsOf(changes), keysOf(changes));
      },
    );
    return;
  }
  // Additions first: a crash between the two then loses nothing.
  await round.write(tasks, isSetting, (aws, batch, changes) =>
    kind.tag(aws, batch, tagsOf(changes)),
  );
  const ready = tasks.filter((task) => !task.open.some(isSetting));
  for (const task of ready) task.keepSources();
  await round.write(
    ready,
    () => true,
    (aws, batch, changes) => kind.untag(aws, batch, keysOf(changes)),
  );
}

/** Returns the time of the oldest read. */
async function readAndReconsider(lane: Lane, wave: readonly Task[]): Promise<number> {
  const { readings, connection } = lane.session;
  const usableSince = performance.now() - connection.bounds.freshness / 2;
  let oldest = Infinity;
  const found = (task: Task, { tags, at }: Reading): void => {
    oldest = Math.min(oldest, at);
    task.reconsider(tags);
  };
  const toRead = wave.filter((task) => {
    const recent = readings.get(task.arn);
    readings.delete(task.arn);
    if (!recent || recent.at < usableSince) return true;
    found(task, recent);
    return false;
  });
  await readDirectly(lane, toRead, {
    found,
    failed(task, error) {
      task.settle(task.open, outcomeOf(error) ?? "unread", reasonOf(error, task));
    },
  });
  return oldest;
}

function isSetting(change: Change): boolean {
  return change.newValue !== null;
}

function keysOf(changes: readonly Change[]): string[] {
  return changes.filter((change) => !isSetting(change)).map(({ key }) => key);
}
