import { quoted } from "../mapping/problems";
import { rulesOf } from "../mapping/sections";
import { isLikelyPlaceholder } from "../placeholders";
import type { Rules } from "../rules/types";
import { compareText, type Tags } from "../tags";
import { plural, someOf } from "../words";

const MAX_NAMED = 5;

/** Finds values such as `TBD` that block the rules, for a mapping without `placeholders`. */
export class LikelyPlaceholders {
  private readonly keys: readonly string[];
  /** The values that the mapping itself names are meant. */
  private readonly meant: ReadonlySet<string | undefined>;
  private readonly values = new Set<string>();
  private resources = 0;

  constructor(private readonly rules: Rules) {
    const { mapping, managedTags } = rules;
    this.keys = mapping.placeholders ? [] : managedTags;
    const canonical = mapping.sanity.flatMap(({ remap }) => remap);
    const written = rulesOf(mapping).flatMap(({ writes }) => writes);
    this.meant = new Set([...canonical, ...written].map(({ value }) => value));
  }

  add(tags: Tags): void {
    const found = this.keys.flatMap((key) => {
      const value = tags.get(key) ?? "";
      const isBlocking = this.rules.isReal(key, value) && !this.meant.has(value);
      return isBlocking && isLikelyPlaceholder(value) ? [value] : [];
    });
    for (const value of found) this.values.add(value);
    if (found.length > 0) this.resources += 1;
  }

  notices(): string[] {
    if (this.resources === 0) return [];
    const values = someOf([...this.values].sort(compareText).map(quoted), MAX_NAMED);
    return [
      `Likely placeholders on ${plural(this.resources, "resource")}: ${values}. They count as set, ` +
        "so no rule fills those tags. To let rules replace them, list them under placeholders in the mapping.",
    ];
  }
}
