import { remembered } from "../lists";
import { byUse, countUp, expand, isBroken, sum, tidy, wordsOf } from "./spelling";
import type { Usage } from "./types";
import { INITIALS, isAcronym, isKnownWord, type Thesaurus } from "./vocabulary";

/** The spelling to keep. `why` is set if a convention decided against a more used one. */
interface Choice {
  readonly text: string;
  readonly why?: string;
}

/** One way in which spellings differ, such as their letter case. */
interface Trait {
  readonly name: string;
  /** `undefined` if the spelling fits any convention. */
  readonly styleOf: (text: string) => string | undefined;
  /** Whether a tag whose values have the first style could as well hold one of the second. */
  readonly admits: (convention: string, style: string, rival: string) => boolean;
  /** The style that wins a tie. */
  readonly plainest: string;
}

/** What most services refuse in a tag. */
const UNUSUAL_CHARACTER = /[^\p{L}\p{Z}\p{N}_.:/=+\-@]/u;
const MOST_VOTERS = 200;
/** A tag with so few values is a fixed list, in which one style matters more than few changes. */
const FEW_VALUES = 12;

const STYLES_BESIDE: Readonly<Record<string, readonly string[]>> = {
  lower: ["lower"],
  camel: ["camel", "lower"],
  upper: ["upper", "acronym"],
  acronym: ["upper", "acronym", "title"],
  title: ["title", "short title", "acronym"],
  "short title": ["title", "short title", "acronym"],
};

const LETTER_CASE: Trait = {
  name: "letter case",
  styleOf(text) {
    const [lower, upper] = [text.toLowerCase(), text.toUpperCase()];
    if (lower === upper) return undefined;
    if (text === lower) return "lower";
    const words = wordsOf(text).filter((word) => /\D/.test(word));
    if (text === upper) return words.every(isAcronym) ? "acronym" : "upper";
    if (/^\P{L}*\p{Ll}/u.test(text)) return "camel";
    return text.length > 3 && !words.every(isAcronym) ? "title" : "short title";
  },
  // `HR` stands well beside `Finance`, but speaks for `OPS` against `Ops`.
  admits(convention, style, rival) {
    if (convention === "acronym" && style === "short title") return !/acronym|upper/.test(rival);
    return STYLES_BESIDE[convention]?.includes(style) ?? false;
  },
  plainest: "lower",
};

const SEPARATOR: Trait = {
  name: "separator",
  styleOf(text) {
    const separator = /(?<=[\p{L}\d])[ _./-](?=[\p{L}\d])/u.exec(text)?.[0];
    const humped = wordsOf(text).length > 1 && /\p{Ll}\p{Lu}/u.test(text);
    // `devops` and `DevOps` are one word under any convention.
    return separator ?? (humped && !isKnownWord(text.toLowerCase()) ? "camel" : undefined);
  },
  admits: (convention, style) => convention === style,
  plainest: "-",
};

/** `staging` and `test` are at home both beside `prod` and beside `production`, as are `qa` and `pre-prod`. */
function lengthIn(thesaurus: Thesaurus): Trait {
  return {
    name: "short or long form",
    styleOf(text) {
      const words = wordsOf(text);
      const whole = words.join("");
      if (INITIALS.has(whole) || /^(pre|non)pr/.test(whole)) return undefined;
      if (!thesaurus.has(whole) && !words.some((word) => thesaurus.has(word))) return undefined;
      const full = expand(words, thesaurus);
      if (full.length <= 7 && full.length - whole.length < 4 && whole.length > 3) return "either";
      return whole.length < full.length ? "short" : "full";
    },
    admits: (convention, style) => convention === style || [convention, style].includes("either"),
    plainest: "full",
  };
}

/**
 * Picks the spelling that each group of one tag's values is to have.
 *
 * One copied module can put a slip on hundreds of resources, so uses decide last. Before them comes
 * the tag's convention, on which every value has a vote that grows only slowly with its uses:
 * among `HR`, `IT`, `OPS` (20) and `ops` (30), the first two decide for `OPS`.
 */
export function conventionOf(
  groups: readonly (readonly Usage[])[],
  thesaurus: Thesaurus,
): (spellings: readonly Usage[]) => Choice {
  const voters = groups.slice(0, MOST_VOTERS).map(tidied);
  const traits = [LETTER_CASE, SEPARATOR, lengthIn(thesaurus)];
  const judges = traits.map((trait) => judgeOf(trait, voters));
  return (spellings) => {
    const candidates = soundest(spellings).sort(byUse);
    const outvoted = candidates.length > 1 ? judges.map((judge) => judge(candidates)) : [];
    const faultsOf = (one?: Usage): string[] =>
      traits.filter((_, at) => one && outvoted[at]?.includes(one)).map(({ name }) => name);
    const [best] = candidates.toSorted((a, b) => faultsOf(a).length - faultsOf(b).length);
    const text = best?.text ?? "";
    if (best === candidates[0]) return { text };
    return {
      text,
      why: `its ${faultsOf(candidates[0]).join(" and ")} matches the tag's other values`,
    };
  };
}

/** The most used of the spellings that are not broken. */
export function mostUsed(spellings: readonly Usage[]): Choice {
  return { text: soundest(spellings).sort(byUse)[0]?.text ?? "" };
}

function soundest(spellings: readonly Usage[]): Usage[] {
  let sound = tidied(spellings);
  for (const isFlawed of [isBroken, isUnusual]) {
    const rest = sound.length > 1 ? sound.filter(({ text }) => !isFlawed(text)) : sound;
    if (rest.length > 0) sound = rest;
  }
  return sound;
}

function isUnusual(text: string): boolean {
  return UNUSUAL_CHARACTER.test(text) || (/^\S+@\S+$/.test(text) && text !== text.toLowerCase());
}

/** A spelling with a stray space counts for the same without it, whether or not that is in use. */
function tidied(spellings: readonly Usage[]): Usage[] {
  const counts = new Map<string, number>();
  for (const { text, count } of spellings) countUp(counts, tidy(text), count);
  return Array.from(counts, ([text, count]) => ({ text, count }));
}

/** Gives the candidates whose style loses to that of another. */
function judgeOf(
  trait: Trait,
  voters: readonly (readonly Usage[])[],
): (candidates: readonly Usage[]) => Usage[] {
  const styles = new Map<string, string | undefined>();
  const styleOf = ({ text }: Usage): string | undefined =>
    remembered(styles, text, () => trait.styleOf(text));
  const votes = new Map([[trait.plainest, 1e-6]]);
  for (const spellings of voters) {
    const uses = sum(spellings.map(({ count }) => count));
    for (const spelling of uses > 0 ? spellings : []) {
      const style = styleOf(spelling);
      if (style) countUp(votes, style, (Math.log2(1 + uses) * spelling.count) / uses);
    }
  }
  // A bare majority is enough against a spelling that has at most this many times the uses.
  const reach = voters.length <= FEW_VALUES ? 10 : 3;
  const votesFor = (style: string, rival: string): number =>
    sum(
      Array.from(votes, ([convention, weight]) =>
        trait.admits(convention, style, rival) && !trait.admits(convention, rival, style)
          ? weight
          : 0,
      ),
    );

  return (candidates) => {
    const uses = new Map<string, number>();
    for (const one of candidates) countUp(uses, styleOf(one) ?? "", one.count);
    uses.delete("");
    const loses = (style: string): boolean =>
      [...uses].some(([rival, rivalUses]) => {
        const lead = (uses.get(style) ?? 0) / rivalUses;
        // The more resources the convention would change, the clearer it has to be.
        const needed = lead <= reach ? 1 : lead ** 0.25;
        return votesFor(rival, style) > needed * votesFor(style, rival);
      });
    const losers = [...uses.keys()].filter(loses);
    return candidates.filter((one) => losers.includes(styleOf(one) ?? ""));
  };
}
