import {
  absorb,
  BOTH_COMMON,
  byRank,
  COMMON,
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

/** Joins what the thesaurus says is one. */
export function joinAbbreviations(
  all: Cluster[],
  options: GroupingOptions,
  doubts: Doubt[],
): Cluster[] {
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

/** `chem` for `chemistry`, where no other value starts so. Initials such as `cs` are only doubted. */
export function joinClipped(all: Cluster[], doubts: Doubt[]): Cluster[] {
  const longer = new Map<string, Cluster[]>();
  for (const cluster of all.slice(0, MOST_CLIPPED)) {
    const words = cluster.forms[0] ?? [];
    const [word = ""] = words;
    if (words.length > 1) addTo(longer, words.map((each) => each.charAt(0)).join(""), cluster);
    for (let end = 3; end <= word.length - 3; end++) addTo(longer, word.slice(0, end), cluster);
  }
  const absorbed = new Set<Cluster>();
  const doubted = new Set(doubts.map(({ spelling }) => spelling.text));
  return all.filter((cluster) => {
    const short = cluster.pinned ? "" : (cluster.forms[0]?.join("") ?? "");
    const [full, other] = longer.get(short) ?? [];
    if (!full || doubted.has(cluster.text) || rarityObjection(cluster, full)) return true;
    const word = full.forms[0]?.join(" ") ?? "";
    if (other || absorbed.has(full) || short.length < 4 || isKnownWord(short) || !isEnglish(word)) {
      doubts.push(doubtOf(cluster, full, "it may be a short form"));
      return true;
    }
    absorb(full, cluster);
    absorbed.add(cluster);
    return false;
  });
}
