import { textOf } from "./cells";
import { folded, type Layout, type TableSource } from "./columns";
import type { BilledKeys, RowTags } from "./types";

// The key `CostCenter` is, by format:
//
//   legacy CSV               the column resourceTags/user:CostCenter
//   legacy Parquet           the column resource_tags_user_cost_center
//   CUR 2.0, resource_tags   the key user_cost_center
//   CUR 2.0, tags            the key resourceTags/user:CostCenter, or accountTag/CostCenter
//   FOCUS, Tags              the key CostCenter, with or without those prefixes

const TAG_COLUMN = /^(resourceTags\/(user|aws):|resource_tags_(user|aws)_)./;
const PREFIX = /^(resourceTags\/)?(user:)?/;
const ACCOUNT_PREFIX = /^accountTag\/(user:)?/;
/** AWS activates at most 500. More than this are another provider's, or no tags at all. */
const MAX_KEYS = 10_000;

/** How one file gives the tags of its rows. */
export interface TagColumns {
  readonly columns: readonly number[];
  /** The current row's tags, as JSON text. */
  readonly read: () => string;
  readonly parse: (json: string) => RowTags;
}

/**
 * Learns from the cost files which keys are active as cost allocation tags: only those reach them.
 * Cost Explorer could be asked, but it charges for each request, and answers only the management
 * account.
 */
export class KeyCollector {
  private readonly seen = {
    exact: new Set<string>(),
    renamed: new Set<string>(),
    account: new Set<string>(),
  };
  private canTell = false;

  open({ header, cell }: TableSource, layout: Layout): TagColumns {
    const own = header.flatMap((name, index) =>
      TAG_COLUMN.test(name)
        ? { index, key: JSON.stringify(name.replace("resource_tags_", "")) }
        : [],
    );
    const hasMap = layout.tags >= 0;
    // A legacy report has a column for each active key, so there having none says something too.
    this.canTell ||= hasMap || own.length > 0 || header.some((it) => it.startsWith("lineItem/"));
    const renames = hasMap
      ? folded(header[layout.tags] ?? "") === "resourcetags"
      : header.some((name) => name.startsWith("resource_tags_"));
    const parse = renames ? parseRenamed : parseExact;
    this.add(parse(`{${own.map(({ key }) => `${key}:""`).join()}}`));
    if (hasMap) return { columns: [layout.tags], read: () => textOf(cell(layout.tags)), parse };

    const read = (): string => {
      let pairs = "";
      for (const { index, key } of own) {
        const value = textOf(cell(index));
        if (value !== "") pairs += `${pairs && ","}${key}:${JSON.stringify(value)}`;
      }
      return `{${pairs}}`;
    };
    return { columns: own.map(({ index }) => index), read, parse };
  }

  add(tags: RowTags): void {
    for (const sort of ["exact", "renamed", "account"] as const) {
      const seen = this.seen[sort];
      for (const key of tags[sort].keys()) if (seen.size < MAX_KEYS) seen.add(key);
    }
  }

  keys(): BilledKeys | undefined {
    if (!this.canTell) return undefined;
    const { exact, renamed, account } = this.seen;
    return { exact: [...exact].sort(), renamed: [...renamed].sort(), account: [...account].sort() };
  }
}

const parseExact = (json: string): RowTags => parseTags(json, false);
const parseRenamed = (json: string): RowTags => parseTags(json, true);

function parseTags(json: string, renames: boolean): RowTags {
  const empty = (): Map<string, string> => new Map();
  const [exact, renamed, account] = [empty(), empty(), empty()];
  for (const [key, cell] of entriesOf(json)) {
    const value = typeof cell === "boolean" ? String(cell) : textOf(cell);
    if (ACCOUNT_PREFIX.test(key)) account.set(key.replace(ACCOUNT_PREFIX, ""), value);
    else if (renames && /^(user|aws)_/.test(key)) renamed.set(key.replace(/^user_/, ""), value);
    else exact.set(key.replace(PREFIX, ""), value);
  }
  return { exact, renamed, account };
}

/** Tags that cannot be read take nothing from the costs. */
function entriesOf(json: string): [string, unknown][] {
  try {
    return json.startsWith("{") ? Object.entries(JSON.parse(json) as object) : [];
  } catch {
    return [];
  }
}
