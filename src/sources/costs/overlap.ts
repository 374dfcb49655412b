const MAX_SAMPLED = 4096;

interface SampledRow {
  readonly hash: number;
  readonly hasResource: boolean;
  billed: number;
}

/** How many of one sample's rows another sample has too. */
export interface Comparison {
  readonly rows: number;
  readonly found: number;
  /** Of those found, the rows of a resource, and those with the same cost other than nothing. */
  readonly sameUsage: number;
  readonly sameCost: number;
  /** Whether the samples hold every row. */
  readonly isExact: boolean;
}

/**
 * Some rows of a file, to tell whether another file repeats it. No format has a row id that lasts,
 * so a row is known by its account, resource, start and sort of usage. A hash of these chooses the
 * rows, so that two files with the same rows have the same sample, whatever their order.
 */
export class RowSample {
  private readonly rows = new Map<string, SampledRow>();
  /** It has every row whose hash is below this. */
  private limit = 2 ** 32;

  /** `usage` is called only for a row that is chosen. */
  offer(
    account: string,
    resource: string,
    start: number,
    billed: number,
    usage: () => string,
  ): void {
    const hash = hashOf(resource || account, start);
    if (hash >= this.limit) return;
    // Without a time, only the cost tells one month's row from the next.
    const identity = [account, Number.isNaN(start) ? billed : start, usage()].join();
    this.add(identity, { hash, hasResource: resource !== "", billed });
  }

  addAll(other: RowSample): void {
    this.lowerLimit(Math.min(this.limit, other.limit));
    for (const [identity, row] of other.rows) if (row.hash < this.limit) this.add(identity, row);
  }

  foundIn(other: RowSample): Comparison {
    const counts = { rows: 0, found: 0, sameUsage: 0, sameCost: 0 };
    for (const [identity, { hash, hasResource, billed }] of this.rows) {
      if (hash >= other.limit) continue;
      counts.rows += 1;
      const twin = other.rows.get(identity);
      if (!twin) continue;
      counts.found += 1;
      if (hasResource) counts.sameUsage += 1;
      if (billed !== 0 && Math.abs(twin.billed / billed - 1) < 1e-6) counts.sameCost += 1;
    }
    return { ...counts, isExact: Math.min(this.limit, other.limit) === 2 ** 32 };
  }

  private add(identity: string, row: SampledRow): void {
    const known = this.rows.get(identity);
    if (known) known.billed += row.billed;
    else this.rows.set(identity, row);
    while (this.rows.size > MAX_SAMPLED) this.lowerLimit(Math.floor(this.limit / 2));
  }

  private lowerLimit(limit: number): void {
    this.limit = limit;
    for (const [identity, { hash }] of this.rows) if (hash >= limit) this.rows.delete(identity);
  }
}

/** FNV-1a, with a last round that spreads the low bits. */
function hashOf(text: string, time: number): number {
  let hash = (time / 60_000) ^ 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 0;
}
