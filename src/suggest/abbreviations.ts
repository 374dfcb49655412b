import { absorb, byRank, doubtOf, type Cluster, type GroupingOptions } from "./cluster";
import { expand } from "./spelling";
import type { Doubt } from "./types";
import { isEnglish, LITTLE_WORD, type Thesaurus } from "./vocabulary";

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
