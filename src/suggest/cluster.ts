import type { Doubt, Usage, Variant } from "./types";
import type { Thesaurus } from "./vocabulary";

export interface GroupingOptions {
  readonly thesaurus: Thesaurus;
  /** Spellings that are canonical however seldom they are used. */
  readonly pinned: ReadonlySet<string>;
  /** A spelling that it refuses is canonical only where it refuses them all. */
  readonly allows?: (text: string) => boolean;
  /** What else a spelling comes to, such as `data` for `data-team` in a tag for teams. */
  readonly coreOf?: (text: string) => string;
  /** Set for tag names: their values vouch for each merge, so it need not rest on rarity. */
  readonly corroborated?: boolean;
  /** Set if each abbreviation in the thesaurus can stand for one thing only. */
  readonly unambiguous?: boolean;
  readonly people?: boolean;
  /** Set if the values are parts of an organization, which are few and go by their initials. */
  readonly units?: boolean;
  /** Set if the values are the exact names of other things, so only case and spaces are slips. */
  readonly literal?: boolean;
  /** Whether to look for values that share words, initials or a code. */
  readonly lookAlikes?: boolean;
}

/** Spellings found to mean the same so far. `text` is the first of them; `count` is of them all. */
export interface Cluster {
  readonly text: string;
  count: number;
  readonly pinned: boolean;
  readonly members: Variant[];
  /** Its spellings as words, typos aside. Empty for an identifier. */
  readonly forms: (readonly string[])[];
}

/** A typo is at least this many times rarer than what was meant. */
const RARITY = 5;
/** A spelling is common from this many uses. */
export const COMMON = 10;

export function rarityObjection(minor: Cluster, major: Cluster): string | undefined {
  const oneOff = minor.count === 1 && (major.count >= 3 || major.pinned);
  if (oneOff || minor.count * RARITY <= major.count) return undefined;
  return minor.count >= COMMON ? "both are common" : "neither is clearly the usual spelling";
}

export function absorb(home: Cluster, other: Cluster): void {
  home.count += other.count;
  home.members.push(...other.members);
  home.forms.push(...other.forms);
}

export function absorbTypo(home: Cluster, typo: Cluster): void {
  const members = typo.members.map((member): Variant => ({ ...member, reason: "typo" }));
  absorb(home, { ...typo, members, forms: [] });
}

export function usageOf({ text, count }: Usage): Usage {
  return { text, count };
}

export function doubtOf(minor: Usage, major: Usage, reason: string): Doubt {
  return { spelling: usageOf(minor), resembles: usageOf(major), reason };
}

/** Ties keep their order, which the first sort by use has settled. */
export function byRank(a: Cluster, b: Cluster): number {
  return Number(b.pinned) - Number(a.pinned) || b.count - a.count;
}
