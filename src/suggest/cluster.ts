import { byUse } from "./spelling";
import type { Doubt, Usage, Variant } from "./types";
import type { Thesaurus } from "./vocabulary";

export interface GroupingOptions {
  readonly thesaurus: Thesaurus;
  /** Spellings that are canonical however seldom they are used. */
  readonly pinned: ReadonlySet<string>;
  /** Set if the caller has other evidence for each merge, so that it need not rest on rarity. */
  readonly corroborated?: boolean;
  /** Set if each abbreviation in the thesaurus can stand for one thing only. */
  readonly unambiguous?: boolean;
  readonly people?: boolean;
}

/** Spellings found to mean the same so far. `text` is the canonical one; `count` is of them all. */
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
/** A spelling is common from this many uses, unless its rival has over twice as many. */
export const COMMON = 10;
export const BOTH_COMMON = "both are common";

export function rarityObjection(minor: Cluster, major: Cluster): string | undefined {
  const oneOff = minor.count === 1 && (major.count >= 3 || major.pinned);
  if (oneOff || minor.count * RARITY <= major.count) return undefined;
  return minor.count >= COMMON ? BOTH_COMMON : "neither is clearly the usual spelling";
}

export function absorb(home: Cluster, other: Cluster): void {
  home.count += other.count;
  home.members.push(...other.members);
  home.forms.push(...other.forms);
}

export function doubtOf(minor: Usage, major: Usage, reason: string): Doubt {
  const usage = ({ text, count }: Usage): Usage => ({ text, count });
  return { spelling: usage(minor), resembles: usage(major), reason };
}

export function byRank(a: Usage & { pinned: boolean }, b: Usage & { pinned: boolean }): number {
  return Number(b.pinned) - Number(a.pinned) || byUse(a, b);
}
