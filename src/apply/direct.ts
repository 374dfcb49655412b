import { stopReason } from "../aws/calls/context";
import { chunks, groupBy } from "../lists";
import { editsOf, tagsOf } from "../plan/changes";
import type { Reading } from "../resources";
import type { Change } from "../rules/types";
import { eachAtMost } from "../scan/batches";
import { readDirectly, WIDTH } from "../scan/read-directly";
import { reasonOf } from "../scan/reasons";
import type { ResourceUpdate } from "./resource-update";
import { outcomeOf, Sender, type KindWriter } from "./send";

/** A long wait behind the pacer costs another read, so a slow but moving run needs many. */
const MOST_READS = 50;
/** For kinds that read many at once: so few writes that all are sent while the read is fresh. */
const BATCHED = { width: 2, writesPerRead: 12 };

/** Reads each resource, decides again, records, and writes, with reads and writes overlapping. */
export async function writeDirectly(
  writer: KindWriter,
  updates: readonly ResourceUpdate[],
): Promise<void> {
  const width = (writer.kind.batch?.read ?? 1) > 1 ? BATCHED.width : WIDTH;
  await eachAtMost(width, groupsOf(writer, updates), async (group) => {
    let left: readonly ResourceUpdate[] = group;
    for (let reads = 1; left.length > 0 && stopReason(writer.aws.context) === undefined; reads++) {
      await readAndWrite(writer, left, reads === MOST_READS);
      left = left.filter((update) => update.open.length > 0);
    }
    writer.finished(group.length);
  });
}

/** Resources that share one read. Equal changes stay together, so that they can share a write. */
function groupsOf(
  { kind, readings }: KindWriter,
  updates: readonly ResourceUpdate[],
): ResourceUpdate[][] {
  const { read = 1, write = 1 } = kind.batch ?? {};
  const writes = groupBy(updates, (update) => (write > 1 ? editsOf(update.open) : "")).flatMap(
    (group) => chunks(group, Math.min(read, write)),
  );
  // What the scan has just read goes first, while that read can still be used.
  const isRead = (batch: ResourceUpdate[]): number =>
    Number(batch.some(({ arn }) => readings.has(arn)));
  const groups: ResourceUpdate[][][] = [];
  for (const batch of writes.sort((a, b) => isRead(b) - isRead(a))) {
    const last = groups.at(-1);
    const fits =
      last && last.length < BATCHED.writesPerRead && last.flat().length + batch.length <= read;
    if (fits) last.push(batch);
    else groups.push([batch]);
  }
  return groups.map((group) => group.flat());
}

/** Leaves open only the changes that must be decided afresh. */
async function readAndWrite(
  writer: KindWriter,
  group: readonly ResourceUpdate[],
  isLast: boolean,
): Promise<void> {
  const readAt = await readAndReconsider(writer, group);
  const notAfter = readAt + writer.aws.connection.bounds.freshness;
  const updates = group.filter((update) => update.open.length > 0);
  await writer.record(updates, writer.kind.indexOnly === true);
  const sender = new Sender(writer, notAfter, isLast);
  const { kind } = writer;
  if (kind.retag) {
    await sender.write(
      updates,
      () => true,
      async (aws, batch, changes) => {
        for (const update of batch)
          await kind.retag?.(aws, update, tagsOf(changes), keysOf(changes));
      },
    );
    return;
  }
  // Additions first: a crash between the two then loses nothing.
  await sender.write(updates, isSetting, (aws, batch, changes) =>
    kind.tag(aws, batch, tagsOf(changes)),
  );
  const ready = updates.filter((update) => !update.open.some(isSetting));
  for (const update of ready) update.keepSources();
  await sender.write(
    ready,
    () => true,
    (aws, batch, changes) => kind.untag(aws, batch, keysOf(changes)),
  );
}

/** Returns the time of the oldest read. */
async function readAndReconsider(
  writer: KindWriter,
  group: readonly ResourceUpdate[],
): Promise<number> {
  const { aws, kind, readings } = writer;
  const usableSince = performance.now() - aws.connection.bounds.freshness / 2;
  let oldest = Infinity;
  const found = (update: ResourceUpdate, { tags, at }: Reading): void => {
    oldest = Math.min(oldest, at);
    update.reconsider(tags);
  };
  const toRead = group.filter((update) => {
    const recent = readings.get(update.arn);
    readings.delete(update.arn);
    if (!recent || recent.at < usableSince) return true;
    found(update, recent);
    return false;
  });
  await readDirectly(aws, kind, toRead, {
    found,
    failed(update, error) {
      update.settle(update.open, outcomeOf(error) ?? "unread", reasonOf(error, update));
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
