import { addTo, byUse, expand, fold, foldCase, splitAlike, wordsOf } from "./spelling";
import type { Doubt, Group, Usage, Variant } from "./types";
import { compareWords, Neighbours } from "./typos";
import { isEnglish, type Thesaurus } from "./vocabulary";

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
interface Cluster {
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
const COMMON = 10;
const BOTH_COMMON = "both are common";

/** Sorts spellings into groups, the most used first. Every spelling ends up in exactly one. */
export function groupSpellings(
  counts: ReadonlyMap<string, number>,
  options: GroupingOptions,
): { groups: Group[]; doubts: Doubt[] } {
  const doubts: Doubt[] = [];
  const texts = new Set([...counts.keys(), ...options.pinned]);
  const usages = [...texts].map((text) => ({ text, count: counts.get(text) ?? 0 }));
  const folded = joinFolded(usages, options, doubts);
  const clusters = joinTypos(joinAbbreviations(folded, options, doubts), options, doubts);
  const groups = clusters.sort(byUse).map(({ text, members, pinned }): Group => {
    const canonical = pinned
      ? text
      : members.filter((one) => one.reason !== "typo").sort(byUse)[0]?.text;
    return groupOf(members, canonical ?? text);
  });
  return { groups, doubts };
}

function groupOf(members: readonly Variant[], text: string): Group {
  const variants = members
    .filter((member) => member.text !== text)
    .map((member) => ({ ...member, reason: reasonFor(member, text) }));
  const count = members.find((member) => member.text === text)?.count ?? 0;
  return { text, count, variants: variants.sort(byUse) };
}

function reasonFor(member: Variant, canonical: string): Variant["reason"] {
  if (member.reason === "typo") return "typo";
  if (foldCase(member.text) === foldCase(canonical)) return "case";
  return fold(member.text) === fold(canonical) ? "separators" : "abbreviation";
}

function joinFolded(usages: Usage[], { pinned }: GroupingOptions, doubts: Doubt[]): Cluster[] {
  const byFold = new Map<string, Cluster[]>();
  const ranked = usages.map((usage) => ({ ...usage, pinned: pinned.has(usage.text) }));
  for (const usage of ranked.sort(byRank)) {
    const folded = fold(usage.text);
    const plain = folded.length > 0 && !/[\0@]/.test(folded);
    const cluster: Cluster = {
      ...usage,
      members: [{ text: usage.text, count: usage.count, reason: "case" }],
      forms: plain ? [wordsOf(usage.text)] : [],
    };
    const rivals = byFold.get(folded) ?? [];
    const home = rivals.find((rival) => splitAlike(rival.text, usage.text));
    // A pattern for one of two pinned spellings would respell the other.
    if (home && !usage.pinned && rivals.filter((rival) => rival.pinned).length < 2) {
      absorb(home, cluster);
      continue;
    }
    if (rivals[0] && !usage.pinned) {
      const reason = home ? "the mapping has several such spellings" : "they split differently";
      doubts.push(doubtOf(cluster, rivals[0], reason));
    }
    addTo(byFold, folded, cluster);
  }
  // Look-alikes that stay apart take no part in further merges, whose patterns could match both.
  for (const rivals of byFold.values()) {
    for (const rival of rivals.slice(1)) rival.forms.length = 0;
  }
  return [...byFold.values()].flat();
}

function joinAbbreviations(all: Cluster[], options: GroupingOptions, doubts: Doubt[]): Cluster[] {
  const { thesaurus, corroborated, unambiguous } = options;
  const byMeaning = new Map<string, Cluster>();
  const words = new Set(all.flatMap((cluster) => cluster.forms.flat()));
  const otherMeanings = new Map<string, string | undefined>();
  /** `prod` is not surely `production` where there is also a `product`. */
  const otherMeaning = (short: string): string | undefined => {
    const forms = thesaurus.get(short);
    if (!forms || forms[0] === short) return undefined;
    if (!otherMeanings.has(short)) {
      const rivals = [...words].filter((word) => word.startsWith(short) && !forms.includes(word));
      otherMeanings.set(short, rivals.filter(isEnglish).sort()[0]);
    }
    return otherMeanings.get(short);
  };
  const objection = (minor: Cluster, major: Cluster): string | undefined => {
    if (corroborated) return undefined;
    if (!major.pinned && minor.count >= COMMON && minor.count * 2 > major.count) return BOTH_COMMON;
    if (unambiguous) return undefined;
    const [ours, theirs] = [minor.forms.flat(), major.forms.flat()];
    const other = [...ours, ...theirs]
      .filter((word) => !(ours.includes(word) && theirs.includes(word)))
      .map(otherMeaning)
      .find(Boolean);
    return other && `the short form could also mean "${other}"`;
  };

  return all.sort(byRank).filter((cluster) => {
    const meanings = cluster.forms.map((form) => expand(form, thesaurus));
    const home = meanings.map((meaning) => byMeaning.get(meaning)).find(Boolean);
    if (!home) for (const meaning of meanings) byMeaning.set(meaning, cluster);
    if (!home || cluster.pinned || !sharesWord(cluster, home, thesaurus)) return true;
    const reason = objection(cluster, home);
    if (reason) doubts.push(doubtOf(cluster, home, reason));
    else absorb(home, cluster);
    return reason !== undefined;
  });
}

/** False for `n/a` and `na`, whose words join up alike without any abbreviation. */
function sharesWord(a: Cluster, b: Cluster, thesaurus: Thesaurus): boolean {
  const forms = [...a.forms, ...b.forms];
  return forms.some((form) => expand(form, thesaurus) !== form.join(""));
}

function joinTypos(all: Cluster[], options: GroupingOptions, doubts: Doubt[]): Cluster[] {
  const commoner = new Neighbours<{ cluster: Cluster; form: readonly string[] }>();
  return all.sort(byRank).filter((cluster) => {
    const typed = cluster.pinned ? undefined : cluster.forms[0];
    const likenesses = (typed ? commoner.near(typed.join("")) : [])
      .map(({ cluster: rival, form }) => ({
        rival,
        likeness: compareWords(form, typed ?? [], options),
      }))
      .filter(({ likeness }) => likeness !== "unrelated");
    const best = likenesses.find(({ likeness }) => likeness === "typo") ?? likenesses[0];
    if (best) {
      const other = likenesses.find(({ rival }) => rival !== best.rival)?.rival;
      const reason =
        (typeof best.likeness === "object" && best.likeness.doubt) ||
        (other && `it is as close to ${JSON.stringify(other.text)}`) ||
        (!options.corroborated && rarityObjection(cluster, best.rival));
      if (!reason) {
        const members = cluster.members.map((member): Variant => ({ ...member, reason: "typo" }));
        absorb(best.rival, { ...cluster, members, forms: [] });
        return false;
      }
      doubts.push(doubtOf(cluster, best.rival, reason));
    }
    // What is used once is no evidence of the right spelling, and leaving it out keeps this quick.
    if ((cluster.count > 1 || cluster.pinned) && (!best || cluster.count >= COMMON)) {
      for (const form of formsOf(cluster, options.thesaurus)) {
        commoner.add(form.join(""), { cluster, form });
      }
    }
    return true;
  });
}

/** With the full word too: `prodution` is a typo even where all others write `prod`. */
function formsOf(cluster: Cluster, thesaurus: Thesaurus): (readonly string[])[] {
  const full = cluster.forms.flatMap((form) => thesaurus.get(form.join(""))?.slice(0, 1) ?? []);
  const forms = [...cluster.forms, ...full.map((word) => [word])];
  return [...new Map(forms.map((form) => [form.join(" "), form])).values()];
}

function rarityObjection(minor: Cluster, major: Cluster): string | undefined {
  const oneOff = minor.count === 1 && (major.count >= 3 || major.pinned);
  if (oneOff || minor.count * RARITY <= major.count) return undefined;
  return minor.count >= COMMON ? BOTH_COMMON : "neither is clearly the usual spelling";
}

function absorb(home: Cluster, other: Cluster): void {
  home.count += other.count;
  home.members.push(...other.members);
  home.forms.push(...other.forms);
}

function doubtOf(minor: Usage, major: Usage, reason: string): Doubt {
  const usage = ({ text, count }: Usage): Usage => ({ text, count });
  return { spelling: usage(minor), resembles: usage(major), reason };
}

function byRank(a: Usage & { pinned: boolean }, b: Usage & { pinned: boolean }): number {
  return Number(b.pinned) - Number(a.pinned) || byUse(a, b);
}
