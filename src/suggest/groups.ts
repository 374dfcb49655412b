import { joinAbbreviations, joinClipped } from "./abbreviations";
import {
  absorb,
  byRank,
  COMMON,
  doubtOf,
  rarityObjection,
  type Cluster,
  type GroupingOptions,
} from "./cluster";
import { addTo, byUse, fold, foldCase, splitAlike, wordsOf } from "./spelling";
import type { Doubt, Group, Usage, Variant } from "./types";
import { compareWords, Neighbours } from "./typos";
import type { Thesaurus } from "./vocabulary";

/** Sorts spellings into groups, the most used first. Every spelling ends up in exactly one. */
export function groupSpellings(
  counts: ReadonlyMap<string, number>,
  options: GroupingOptions,
): { groups: Group[]; doubts: Doubt[] } {
  const doubts: Doubt[] = [];
  const texts = new Set([...counts.keys(), ...options.pinned]);
  const usages = [...texts].map((text) => ({ text, count: counts.get(text) ?? 0 }));
  const folded = joinFolded(usages, options, doubts);
  const mended = joinTypos(joinAbbreviations(folded, options, doubts), options, doubts);
  const clusters = options.corroborated || options.people ? mended : joinClipped(mended, doubts);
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

function joinTypos(all: Cluster[], options: GroupingOptions, doubts: Doubt[]): Cluster[] {
  const commoner = new Neighbours<{ cluster: Cluster; form: readonly string[] }>();
  return all.sort(byRank).filter((cluster) => {
    const typed = cluster.pinned ? undefined : cluster.forms[0];
    const repeated = cluster.count > 2 && !options.corroborated;
    const likenesses = (typed ? commoner.near(typed.join("")) : [])
      .map(({ cluster: rival, form }) => ({
        rival,
        likeness: compareWords(form, typed ?? [], { ...options, repeated }),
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
