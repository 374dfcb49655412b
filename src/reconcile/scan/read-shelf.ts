import type { Tags } from "../../tags";
import { chunks, eachAtMost } from "../batches";
import type { ProgressMeter } from "../progress";
import { askIndex, hasIndex, INDEX_BATCH } from "../tag-index";
import { confirm, isReadable, type Seen, type Shelf } from "./shelf";

const SAMPLE_SIZE = 10;
const INDEX_WIDTH = 4;
const NO_TAGS: Tags = new Map();

/**
 * Learns the tags of a shelf whose list did not give them.
 *
 * The index is 300 times faster than reading log groups one by one, but it lags, and it omits what
 * was never tagged. So two groups are in doubt: the candidates for a change, and the others that it
 * omits. A sample of each is read directly, and if one of those disagrees, both groups are.
 */
export async function readShelf(
  shelf: Shelf,
  meter: ProgressMeter,
  findCandidates: (resources: readonly Seen[]) => Promise<Seen[]>,
): Promise<void> {
  const unknown = [...shelf.resources.values()].filter((seen) => isReadable(seen) && !seen.tags);
  if (unknown.length <= SAMPLE_SIZE || !hasIndex(shelf)) return confirm(shelf, unknown, meter);

  await fillFromIndex(shelf, unknown, meter);
  await confirm(
    shelf,
    unknown.filter((seen) => !seen.fromIndex),
    meter,
  );
  const indexed = unknown.filter((seen) => seen.fromIndex);
  const candidates = new Set(await findCandidates(indexed));
  const omitted = indexed.filter((seen) => seen.tags === NO_TAGS && !candidates.has(seen));
  const sample = [...sampleOf([...candidates]), ...sampleOf(omitted)];
  const claims = sample.map(({ tags }) => tags);
  await confirm(shelf, sample, meter);
  if (sample.some(({ tags }, index) => !agree(shelf, tags, claims[index]))) {
    await confirm(shelf, [...candidates, ...omitted], meter);
  }
}

async function fillFromIndex(shelf: Shelf, unknown: Seen[], meter: ProgressMeter): Promise<void> {
  const lane = `${shelf.kind.name} ${shelf.region} index`;
  meter.expect(lane, unknown.length);
  await eachAtMost(INDEX_WIDTH, chunks(unknown, INDEX_BATCH), async (batch) => {
    const tagsById = await askIndex(shelf, batch);
    meter.finish(lane, batch.length);
    if (!tagsById) return;
    for (const seen of batch) {
      seen.tags = tagsById.get(seen.id) ?? NO_TAGS;
      seen.fromIndex = true;
    }
  });
}

/** Spread evenly over the order of ids, so that the same account gives the same sample. */
function sampleOf(resources: readonly Seen[]): readonly Seen[] {
  if (resources.length <= SAMPLE_SIZE) return resources;
  const step = (resources.length - 1) / (SAMPLE_SIZE - 1);
  return Array.from({ length: SAMPLE_SIZE }).flatMap(
    (_, index) => resources[Math.round(index * step)] ?? [],
  );
}

/** A read that failed confirms nothing. AWS's own tags are left aside: the index lacks some. */
function agree(shelf: Shelf, direct: Tags | undefined, claimed: Tags = NO_TAGS): boolean {
  if (!direct) return false;
  return [...direct.keys(), ...claimed.keys()].every(
    (key) => direct.get(key) === claimed.get(key) || shelf.kind.limits.isReserved(key),
  );
}
