import { chunks } from "../../lists";
import type { Tags } from "../../tags";
import { eachAtMost } from "../batches";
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

  const lane = `${shelf.kind.name} ${shelf.region} index`;
  const batches = chunks(unknown, INDEX_BATCH);
  const sample = new Sample(shelf, meter);
  const candidates = new Set<Seen>();
  // Some batches give their first candidate at once, so that the sample overlaps with the index.
  const sampledEarly = new Set(spread(batches, SAMPLE_SIZE));
  meter.expect(lane, unknown.length);
  await eachAtMost(INDEX_WIDTH, batches, async (batch) => {
    const tagsById = await askIndex(shelf, batch);
    meter.finish(lane, batch.length);
    if (!tagsById) return;
    for (const seen of batch) {
      seen.tags = tagsById.get(seen.id) ?? NO_TAGS;
      seen.fromIndex = true;
    }
    const found = await findCandidates(batch);
    for (const seen of found) candidates.add(seen);
    if (sampledEarly.has(batch)) sample.add(found.slice(0, 1));
  });

  const unanswered = unknown.filter((seen) => !seen.tags);
  const unsampled = unknown.filter((seen) => seen.fromIndex && !sample.members.has(seen));
  const others = unsampled.filter((seen) => candidates.has(seen));
  const omitted = unsampled.filter((seen) => seen.tags === NO_TAGS && !candidates.has(seen));
  sample.add(spread(others, SAMPLE_SIZE - sample.members.size));
  sample.add(spread(omitted, SAMPLE_SIZE));
  const doubted = (await sample.agrees()) ? [] : [...others, ...omitted];
  await confirm(shelf, [...unanswered, ...doubted], meter);
}

/** Direct reads that test the index's word. */
class Sample {
  readonly members = new Map<Seen, Tags | undefined>();
  private readonly reads: Promise<unknown>[] = [];

  constructor(
    private readonly shelf: Shelf,
    private readonly meter: ProgressMeter,
  ) {}

  add(resources: readonly Seen[]): void {
    for (const seen of resources) this.members.set(seen, seen.tags);
    // It fails only when the run has stopped, which the scan notices by itself.
    this.reads.push(confirm(this.shelf, resources, this.meter).catch(() => undefined));
  }

  /** A read that failed confirms nothing. AWS's own tags are left aside: the index lacks some. */
  async agrees(): Promise<boolean> {
    await Promise.all(this.reads);
    const { limits } = this.shelf.kind;
    return [...this.members].every(
      ([{ tags: direct }, claimed = NO_TAGS]) =>
        direct &&
        [...direct.keys(), ...claimed.keys()].every(
          (key) => direct.get(key) === claimed.get(key) || limits.isReserved(key),
        ),
    );
  }
}

/** Evenly over their order, so that the same account gives the same sample. */
function spread<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }).flatMap((_, index) => {
    const position = Math.floor(((index + 0.5) * items.length) / count);
    return items.slice(position, position + 1);
  });
}
