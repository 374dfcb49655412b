import type { Tags } from "../../tags";

// Both records are process-wide, as all policies of a stack share a process.

/** How long a read of a bucket may still show what it held before a write. AWS states no bound. */
const LAG_MS = 30_000;

interface RecentWrite {
  readonly key: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

const latestWrites = new Map<string, Promise<void>>();
const recentWrites = new Map<string, RecentWrite[]>();

export async function withBucketLock(bucket: string, work: () => Promise<void>): Promise<void> {
  const mine = (latestWrites.get(bucket) ?? Promise.resolve()).then(work, work);
  latestWrites.set(bucket, mine);
  try {
    await mine;
  } finally {
    if (latestWrites.get(bucket) === mine) latestWrites.delete(bucket);
  }
}

export function rememberWrite(
  bucket: string,
  before: Tags,
  edits: ReadonlyMap<string, string | undefined>,
): void {
  const kept = recentWrites.get(bucket)?.filter(({ key }) => !edits.has(key)) ?? [];
  const made = Array.from(edits, ([key, after]) => ({ key, before: before.get(key), after }));
  const writes = [...kept, ...made];
  recentWrites.set(bucket, writes);
  setTimeout(() => {
    if (recentWrites.get(bucket) === writes) recentWrites.delete(bucket);
  }, LAG_MS).unref();
}

/**
 * A read, with the tags that were just set where it still shows their old values. Putting it back
 * without them would erase them. A removal is not repeated: at worst the next run makes it again.
 */
export function withRecentWrites(bucket: string, read: Tags): Map<string, string> {
  const tags = new Map(read);
  for (const { key, before, after } of recentWrites.get(bucket) ?? []) {
    if (after !== undefined && read.get(key) === before) tags.set(key, after);
  }
  return tags;
}

/** For tests, whose accounts start over with the same bucket names. */
export function forgetBucketWrites(): void {
  recentWrites.clear();
}
