import { compareRefs, placeOf, type ResourceRef } from "../resources";
import type { Rules } from "../rules/types";
import { compareText, type Tags } from "../tags";
import type { Coverage, CoverageRow } from "./types";

export type Tally = { -readonly [Class in keyof Coverage]: number };

export function emptyTally(): Tally {
  return { real: 0, default: 0, missing: 0 };
}

export function classOf(
  value: string | null | undefined,
  fallback: string | undefined,
): keyof Coverage {
  if (!value) return "missing";
  return value === fallback ? "default" : "real";
}

/** Counts coverage per managed tag, kind and region. */
export class CoverageTally {
  private readonly places = new Map<
    string,
    (Omit<CoverageRow, "now" | "after"> & Record<"now" | "after", Tally>)[]
  >();

  constructor(private readonly rules: Rules) {}

  add({ kind, region }: ResourceRef, now: Tags, after: Tags): void {
    const place = placeOf({ kind, region });
    const rows =
      this.places.get(place) ??
      this.rules.managedTags.map((key) => ({
        key,
        kind,
        region,
        now: emptyTally(),
        after: emptyTally(),
      }));
    this.places.set(place, rows);
    for (const row of rows) {
      const fallback = this.rules.defaults.get(row.key);
      row.now[classOf(now.get(row.key), fallback)] += 1;
      row.after[classOf(after.get(row.key), fallback)] += 1;
    }
  }

  rows(): CoverageRow[] {
    return [...this.places.values()]
      .flat()
      .sort((a, b) => compareText(a.key, b.key) || compareRefs(a, b));
  }
}
