import { chunks } from "../lists";
import { eachAtMost } from "./batches";
import { confirm, isReadable, sortedTags, type Listing, type ScannedResource } from "./listing";
import type { ProgressMeter } from "./progress";
import { askIndex, hasIndex, INDEX_BATCH } from "./tag-index";

const SAMPLE_SIZE = 10;
const INDEX_WIDTH = 4;
const NO_TAGS = [] as const;

/**
 * Learns the tags of resources whose listing did not give them.
 *
 * The index is 300 times faster than reading log groups one by one, but it lags, and it omits what
 * was never tagged. So two groups are in doubt: the candidates for a change, and the others that it
 * omits. A sample of each is read directly, and if one of those disagrees, both groups are.
 */
export async function readInBulk(
  listing: Listing,
  meter: ProgressMeter,
  findCandidates: (resources: readonly ScannedResource[]) => Promise<ScannedResource[]>,
): Promise<void> {
  const unknown = [...listing.resources.values()].filter(
    (resource) => isReadable(resource) && !resource.tags,
  );
  if (unknown.length <= SAMPLE_SIZE || !hasIndex(listing.aws, listing.kind))
    return confirm(listing, unknown, meter);

  const part = `${listing.kind.name} ${listing.region} index`;
  const batches = chunks(unknown, INDEX_BATCH);
  const sample = new Sample(listing, meter);
  const candidates = new Set<ScannedResource>();
  // Some batches give their first candidate at once, so that the sample overlaps with the index.
  const sampledEarly = new Set(spread(batches, SAMPLE_SIZE));
  meter.expect(part, unknown.length);
  await eachAtMost(INDEX_WIDTH, batches, async (batch) => {
    const tagsById = await askIndex(listing.aws, listing.kind, batch);
    meter.finish(part, batch.length);
    if (!tagsById) return;
    for (const resource of batch) {
      const tags = tagsById.get(resource.id);
      resource.tags = tags ? sortedTags(tags) : NO_TAGS;
      resource.fromIndex = true;
    }
    const found = await findCandidates(batch);
    for (const resource of found) candidates.add(resource);
    if (sampledEarly.has(batch)) sample.add(found.slice(0, 1));
  });

  const unanswered = unknown.filter((resource) => !resource.tags);
  const unsampled = unknown.filter(
    (resource) => resource.fromIndex && !sample.members.has(resource),
  );
  const others = unsampled.filter((resource) => candidates.has(resource));
  const omitted = unsampled.filter(
    (resource) => resource.tags === NO_TAGS && !candidates.has(resource),
  );
  sample.add(spread(others, SAMPLE_SIZE - sample.members.size));
  sample.add(spread(omitted, SAMPLE_SIZE));
  const doubted = (await sample.agrees()) ? [] : [...others, ...omitted];
  await confirm(listing, [...unanswered, ...doubted], meter);
}

/** Direct reads that check what the index said. */
class Sample {
  readonly members = new Map<ScannedResource, ScannedResource["tags"]>();
  private readonly reads: Promise<unknown>[] = [];

  constructor(
    private readonly listing: Listing,
    private readonly meter: ProgressMeter,
  ) {}

  add(resources: readonly ScannedResource[]): void {
    for (const resource of resources) this.members.set(resource, resource.tags);
    // It fails only when the run has stopped, which the scan notices by itself.
    this.reads.push(confirm(this.listing, resources, this.meter).catch(() => undefined));
  }

  /** A read that failed confirms nothing. AWS's own tags are left aside: the index lacks some. */
  async agrees(): Promise<boolean> {
    await Promise.all(this.reads);
    const { limits } = this.listing.kind;
    const own = (tags: NonNullable<ScannedResource["tags"]>): string =>
      JSON.stringify(tags.filter(([key]) => !limits.isReserved(key)));
    return [...this.members].every(
      ([{ tags }, claimed = NO_TAGS]) => tags && own(tags) === own(claimed),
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
