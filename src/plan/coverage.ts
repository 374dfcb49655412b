import { isLikelyPlaceholder } from "../placeholders";
import { compareRefs, placeOf, type ResourceRef } from "../resources";
import { testerOf } from "../rules/matcher";
import type { Rules } from "../rules/types";
import { compareText, type Tags } from "../tags";
import type { Coverage, CoverageRow } from "./types";

export type Tally = { -readonly [Class in keyof Coverage]: number };

export function emptyTally(): Tally {
  return { real: 0, default: 0, missing: 0 };
}

/** A placeholder counts as missing, whether it is a likely one or the mapping's own. */
export function classOf(
  value: string | null | undefined,
  fallback: string | undefined,
  isPlaceholder?: (value: string) => boolean,
): keyof Coverage {
  if (!value) return "missing";
  if (value === fallback) return "default";
  return isLikelyPlaceholder(value) || isPlaceholder?.(value) ? "missing" : "real";
}

/** Counts coverage per managed tag, kind and region. */
export class CoverageTally {
  private readonly places = new Map<
    string,
    (Omit<CoverageRow, "now" | "after"> & Record<"now" | "after", Tally>)[]
  >();

  private readonly isPlaceholder: (value: string) => boolean;

  constructor(private readonly rules: Rules) {
    this.isPlaceholder = testerOf(rules.mapping.placeholders);
  }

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
      row.now[classOf(now.get(row.key), fallback, this.isPlaceholder)] += 1;
      row.after[classOf(after.get(row.key), fallback, this.isPlaceholder)] += 1;
    }
  }

  rows(): CoverageRow[] {
    return [...this.places.values()]
      .flat()
      .sort((a, b) => compareText(a.key, b.key) || compareRefs(a, b));
  }
}
