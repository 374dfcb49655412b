import { hasFault } from "../../aws/aws-error";
import { stopReason, type WriteGuard } from "../../aws/context";
import { tagThroughIndex } from "../../aws/kinds/tagging-index";
import { messageOf } from "../../errors";
import { chunks, groupBy } from "../../lists";
import { eachAtMost } from "../batches";
import { scopeOf } from "../read";
import { editsOf, tagsOf } from "../refs";
import { askIndex, INDEX_BATCH } from "../tag-index";
import type { WriteLane } from "./direct";
import type { Task } from "./task";

/** The most ARNs that TagResources takes. */
const TAG_BATCH = 20;
const SHORTCUT = "tag:TagResources";

/**
 * Adds tags on the index's word, many resources to a call. The index is asked again first, as the
 * plan may be days old. Whatever does not simply succeed stays open, for a direct read and write.
 */
export async function writeOnTrust(lane: WriteLane, tasks: readonly Task[]): Promise<void> {
  const additions = tasks.filter((task) => task.open.every(({ oldValue }) => oldValue === null));
  const alike = groupBy(additions, (task) => editsOf(task.open)).flat();
  await eachAtMost(2, chunks(alike, INDEX_BATCH), async (wave) => {
    if (scopeOf(lane).avoids(SHORTCUT)) return;
    const tagsById = await askIndex(lane, wave);
    if (!tagsById) return;
    const unchanged = wave.filter((task) => task.stillHolds(tagsById.get(task.id) ?? new Map()));
    const batches = groupBy(unchanged, (task) => editsOf(task.open)).flatMap((group) =>
      chunks(group, TAG_BATCH),
    );
    await eachAtMost(3, batches, (batch) => writeBatch(lane, batch));
  });
}

async function writeBatch(lane: WriteLane, batch: readonly Task[]): Promise<void> {
  const guard: WriteGuard = { notAfter: Infinity, doubtful: false };
  const aws = scopeOf({ ...lane, context: { ...lane.context, guard } }, batch);
  if (aws.avoids(SHORTCUT) || stopReason(lane.context) !== undefined) return;
  await lane.record(batch, true);
  for (const { arn } of batch) lane.session.readings.delete(arn);
  try {
    const failures = await tagThroughIndex(aws, batch, tagsOf(batch[0]?.open ?? []));
    for (const task of batch) {
      const failure = failures.get(task.id);
      if (!failure) task.settle(task.open, "written");
      else if (guard.doubtful || failure.details.mayHaveLanded) task.doubt(task.open);
    }
    lane.finished(batch.length - failures.size);
  } catch (error) {
    if (guard.doubtful) for (const task of batch) task.doubt(task.open);
    if (!hasFault(error, "denied", "unsupported")) return;
    aws.avoid(
      SHORTCUT,
      `trustIndex gains nothing, as each resource is read and written by itself: ${messageOf(error)}`,
    );
  }
}
