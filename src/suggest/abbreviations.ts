import {
  absorb,
  byRank,
  doubtOf,
  rarityObjection,
  type Cluster,
  type GroupingOptions,
} from "./cluster";
import { addTo, expand } from "./spelling";
import type { Doubt } from "./types";
import { isEnglish, isKnownWord, type Thesaurus } from "./vocabulary";

/** Short forms are looked for among this many of the most used values. */
const MOST_CLIPPED = 1000;
/** Among more values than this, some have the initials of others by chance. */
const FEW_VALUES = 40;
const LITTLE_WORD = /^(and|the|of|for)$/;
const DIRECTION = /^(to|from|on|in|by|for|of|via|over)$/;

/** Joins what the thesaurus says is one, and what differs only in little words or around an "and". */
export function joinAbbreviations(
  all: Cluster[],
  options: GroupingOptions,
  doubts: Doubt[],
): Cluster[] {
  const { thesaurus, coreOf, corroborated, unambiguous } = options;
  const byMeaning = new Map<string, Cluster>();
  const words = new Set(all.flatMap((cluster) => cluster.forms.flat()));
  const otherMeanings = new Map<string, string | undefined>();
  /** `prod` is not surely `production` where there is also a `product`. */
  const otherMeaning = (short: string): string | undefined => {
    const forms = thesaurus.get(short);
    if (!forms || forms[0] === short || !forms[0]?.startsWith(short)) return undefined;
    if (!otherMeanings.has(short)) {
      const isOther = (word: string): boolean =>
        word.startsWith(short) && !forms.includes(word.replace(/s$/, "")) && !forms.includes(word);
      otherMeanings.set(short, [...words].filter(isOther).filter(isEnglish).sort()[0]);
    }
    return otherMeanings.get(short);
  };
  const objection = (minor: Cluster, major: Cluster): string | undefined => {
    if (corroborated || unambiguous) return undefined;
    const [ours, theirs] = [minor.forms.flat(), major.forms.flat()];
    const other = [...ours, ...theirs]
      .filter((word) => !(ours.includes(word) && theirs.includes(word)))
      .map(otherMeaning)
      .find(Boolean);
    return other && `the short form could also mean "${other}"`;
  };

  return all.sort(byRank).filter((cluster) => {
    const meanings = cluster.forms.flatMap((form) => meaningsOf(form, thesaurus));
    if (coreOf && meanings.length > 0) meanings.push(coreOf(cluster.text));
    const home = meanings.map((meaning) => byMeaning.get(meaning)).find(Boolean);
    if (home && (cluster.pinned || joinUpAlike(cluster, home))) return true;
    const reason = home && objection(cluster, home);
    if (home && reason) {
      doubts.push(doubtOf(cluster, home, reason));
      return true;
    }
    if (home) absorb(home, cluster);
    for (const meaning of meanings)
      if (!byMeaning.has(meaning)) byMeaning.set(meaning, home ?? cluster);
    return !home;
  });
}

function meaningsOf(form: readonly string[], thesaurus: Thesaurus): string[] {
  const words = spelledOut(form);
  const meanings = [expand(words, thesaurus)];
  // Without its little words, `1 and 2` would be `12`.
  if (words.length < 3 || words.some((word) => word.length < 2 || /\d/.test(word))) return meanings;
  const significant = words.filter((word) => !LITTLE_WORD.test(word));
  if (significant.length > 1) meanings.push(expand(significant, thesaurus));
  if (words.length === 3 && words[1] === "and") {
    meanings.push(
      significant
        .map((word) => expand([word], thesaurus))
        .sort()
        .join("&"),
    );
  }
  return meanings;
}

function spelledOut(form: readonly string[]): readonly string[] {
  if (!form.some((word) => /[&+]/.test(word))) return form;
  return form
    .join(" ")
    .replace(/(?<=\p{L}) ?[&+] ?(?=\p{L})/gu, " and ")
    .split(" ");
}

/** As `n/a` and `na` do, which were kept apart on purpose. */
function joinUpAlike(a: Cluster, b: Cluster): boolean {
  return a.forms[0]?.join("") === b.forms[0]?.join("");
}

interface LongForm {
  readonly cluster: Cluster;
  /** The word that is cut short, and what is left of it. Absent for initials. */
  readonly cut?: { readonly word: string; readonly to: string };
}

/** Short forms that no thesaurus has: `chem` for `chemistry`, `OPG` for `Office of Public Grants`. */
export function joinClipped(all: Cluster[], options: GroupingOptions, doubts: Doubt[]): Cluster[] {
  const longer = new Map<string, LongForm[]>();
  for (const cluster of all.slice(0, MOST_CLIPPED)) {
    for (const [short, cut] of shortFormsOf(cluster.forms[0] ?? []))
      addTo(longer, short, { cluster, cut });
  }
  const few = all.length <= FEW_VALUES;
  const absorbed = new Set<Cluster>();
  const doubted = new Set(doubts.map(({ spelling }) => spelling.text));
  for (const cluster of all) {
    const short = cluster.forms[0]?.join("") ?? "";
    const [first, other] = longer.get(short) ?? [];
    if (!first || doubted.has(cluster.text) || absorbed.has(cluster)) continue;
    const { cluster: full, cut } = first;
    if (full === cluster || (cluster.pinned && full.pinned)) continue;
    const isRare = !rarityObjection(cluster, full);
    const isWord = isKnownWord(cut?.to ?? short);
    const isSure = cut
      ? (isRare || options.units) &&
        cut.to.length > 3 &&
        isEnglish(cut.word) &&
        (!options.people || cut.word.length > 8)
      : options.units &&
        few &&
        short.length > 2 &&
        cluster.members.some(({ text }) => /^[A-Z]+$/.test(text));
    if (isSure && !isWord && !other && !absorbed.has(full)) {
      const [home, rest] = cluster.pinned ? [cluster, full] : [full, cluster];
      absorb(home, rest);
      absorbed.add(rest);
    } else if (
      cut ? !isWord || (isRare && cut.to === short) : few || (short.length > 2 && !isWord)
    ) {
      doubts.push(doubtOf(cluster, full, "it may be a short form"));
    }
  }
  return all.filter((cluster) => !absorbed.has(cluster));
}

function shortFormsOf(form: readonly string[]): Map<string, LongForm["cut"]> {
  const shorts = new Map<string, LongForm["cut"]>();
  const words = spelledOut(form);
  if (words.some((word) => /\d/.test(word))) return shorts;
  for (const some of [words, words.filter((word) => !LITTLE_WORD.test(word))]) {
    if (some.length > 1) shorts.set(some.map((word) => word.charAt(0)).join(""), undefined);
  }
  words.forEach((word, at) => {
    const cuts = Array.from({ length: Math.max(0, word.length - 5) }, (_, more) =>
      word.slice(0, 3 + more),
    );
    const consonants = word.charAt(0) + word.slice(1).replace(/[aeiou]/g, "");
    if (consonants.length > 2 && consonants.length < word.length - 1) cuts.push(consonants);
    for (const to of cuts) shorts.set(words.with(at, to).join(""), { word, to });
  });
  return shorts;
}

/** `platform-data` may be `data-platform`, whereas `b-to-a` is never `a-to-b`. */
export function doubtsAboutOrder(all: readonly Cluster[]): Doubt[] {
  const first = new Map<string, Cluster>();
  return all.slice(0, MOST_CLIPPED).flatMap((cluster) => {
    const words = spelledOut(cluster.forms[0] ?? []);
    if (words.length < 2 || words.some((word) => /\d|^.$/.test(word) || DIRECTION.test(word)))
      return [];
    const sorted = words.toSorted().join(" ");
    const other = first.get(sorted);
    if (!other) first.set(sorted, cluster);
    return other && !cluster.pinned
      ? [doubtOf(cluster, other, "the same words, in another order")]
      : [];
  });
}
