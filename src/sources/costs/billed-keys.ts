import type { Layout } from "./columns";
import type { BilledKeys } from "./types";

const EXACT_COLUMN = /^resourceTags\/user:(.+)$/s;
const KEY_PREFIX = /^(resourceTags\/)?(user:)?/;
const RENAMED_COLUMN = /^resource_tags_user_(.+)$/;
/** AWS activates at most 500. More than this are another provider's, or no tags at all. */
const MAX_KEYS = 10_000;

/**
 * Learns from the cost files which keys are active as cost allocation tags: only those reach them.
 * Cost Explorer could be asked, but it charges for each request, and answers only the management
 * account.
 */
export class KeyCollector {
  private readonly exact = new Set<string>();
  private readonly renamed = new Set<string>();
  private canTell = false;

  /** Returns what takes this file's column of tags. */
  open(header: readonly string[], layout: Layout): (tags: unknown) => void {
    for (const name of header) {
      const [exact, renamed] = [EXACT_COLUMN.exec(name)?.[1], RENAMED_COLUMN.exec(name)?.[1]];
      if (exact !== undefined) this.exact.add(exact);
      if (renamed !== undefined) this.renamed.add(renamed);
    }
    // A legacy report has a column for each active key, so there having none says something too.
    const isLegacy = header.some((name) => name.startsWith("lineItem/"));
    this.canTell ||= isLegacy || layout.tags !== undefined || this.renamed.size > 0;
    const renames = header[layout.tags ?? -1] === "resource_tags";
    return (tags) => {
      if (this.exact.size + this.renamed.size > MAX_KEYS) return;
      for (const key of keysOf(tags)) {
        if (renames && key.startsWith("user_")) this.renamed.add(key.slice("user_".length));
        else this.exact.add(key.replace(KEY_PREFIX, ""));
      }
    };
  }

  keys(): BilledKeys | undefined {
    if (!this.canTell) return undefined;
    return { exact: [...this.exact].sort(), renamed: [...this.renamed].sort() };
  }
}

/** A map in Parquet, and JSON in CSV. Tags that cannot be read take nothing from the costs. */
function keysOf(tags: unknown): string[] {
  if (typeof tags !== "string") return typeof tags === "object" && tags ? Object.keys(tags) : [];
  try {
    return tags.startsWith("{") ? Object.keys(JSON.parse(tags) as object) : [];
  } catch {
    return [];
  }
}
