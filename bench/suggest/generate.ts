import { familyOf } from "../../test/suggest/accounts";
import type { Resource } from "../../src/suggest/types";

/** One tag of an imagined company. */
export interface TagVocabulary {
  /** Its usual name, then other names that mean the same. */
  names: string[];
  /** With commas between, the most used first. `a=b=c`: `b` and `c` are other words for `a`. */
  values: string;
  /** Rare values in their own right, chosen to look like misspellings of the others. */
  lookAlikes?: string;
  /** The share of resources whose name holds the value. */
  inNames?: number;
  /** The share of resources that have the tag. Default: 0.8. */
  present?: number;
  /** The value follows from that of this earlier tag, as a team does from a service. */
  follows?: string;
  /** Some program acts on it, so any write to it is harmful. */
  setsOff?: boolean;
}

export type Vocabulary = TagVocabulary[];
export type Flaw = "case" | "separators" | "stray space" | "other word" | "typo";

/** What one tag of one resource should say, and what it does say. */
export interface Fact {
  tag: TagVocabulary;
  meaning: string;
  key?: Spelling;
  /** Absent if the tag is missing, or holds a placeholder. */
  value?: Spelling;
}

export interface Spelling {
  text: string;
  flaw?: Flaw;
}

export interface Generated extends Resource {
  facts: Fact[];
}

const KINDS = ["ec2-instances", "cloudwatch-groups", "s3-buckets", "rds-instances"];
const FILLERS = "worker db cache logs assets queue backup replica report main blue green v2".split(
  " ",
);
const PLACEHOLDERS = ["NULL", "null", "N/A", "TBD", "", "${var.value}"];
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];

/** Mulberry32. */
export function randomOf(seed: number) {
  const next = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    chance: (share: number) => next() < share,
    below: (limit: number) => Math.floor(next() * limit),
    pick: <T>(items: readonly T[]) => items[Math.floor(next() * items.length)],
    /** The first items come up far more often than the last. */
    skewed: <T>(items: readonly T[]) => items[Math.floor(next() ** 2 * items.length)],
  };
}
type Random = ReturnType<typeof randomOf>;

const listOf = (text = "") => text.split(",").flatMap((item) => item.trim() || []);

/** Any one edit of any letter, whether or not it could be told from another word. */
function mistype(text: string, random: Random) {
  const places = [...text.matchAll(/\p{L}/gu)].map((match) => match.index);
  if (places.length < 3) return text;
  const at = random.pick(places);
  const [before, letter, after] = [text.slice(0, at), text[at], text.slice(at + 1)];
  return random.pick([
    before + after,
    before + letter + letter + after,
    before + after.slice(0, 1) + letter + after.slice(1),
    before + random.pick(LETTERS) + after,
    before + letter + random.pick(LETTERS) + after,
  ]);
}

function recase(text: string, random: Random) {
  const title = text.replace(/(?<![\p{L}\d])\p{Ll}/gu, (letter) => letter.toUpperCase());
  const forms = [title, title, text.toUpperCase(), text.toLowerCase(), text.toLowerCase()];
  return random.pick(forms.filter((form) => form !== text)) ?? text;
}

function reseparate(text: string, random: Random) {
  const separator = random.pick(["", "-", "_", " "]);
  return text.replace(/[-_ ]|(?<=\p{Ll})(?=\p{Lu})/gu, separator);
}

/** How one author spells it. Real mess is mostly case, separators and abbreviations. */
function spell([usual, ...others]: string[], mess: number, random: Random): Spelling {
  if (!random.chance(mess)) return { text: usual };
  const roll = random.below(100);
  const [flaw, text]: [Flaw, string] =
    roll < 30
      ? ["case", recase(usual, random)]
      : roll < 58
        ? ["separators", reseparate(random.chance(0.3) ? recase(usual, random) : usual, random)]
        : roll < 96
          ? ["other word", random.pick(others) ?? usual]
          : roll < 99
            ? ["stray space", random.pick([` ${usual}`, `${usual} `])]
            : ["typo", mistype(usual, random)];
  return text === usual ? { text } : { text, flaw };
}

/**
 * Resources come in stacks of 1 to 60 that were made from one module, so that each slip is copied
 * to all of them. Instances are named only by their `Name` tag, and some have an untagged volume.
 */
export function generateAccount(
  vocabulary: Vocabulary,
  size: number,
  seed: number,
  largestStack = 60,
): Generated[] {
  const random = randomOf(seed);
  const tags = vocabulary.map((tag) => ({
    tag,
    values: listOf(tag.values).map((value) => value.split("=")),
    lookAlikes: listOf(tag.lookAlikes),
  }));

  const account: Generated[] = [];
  while (account.length < size) {
    const words: string[] = [];
    const ranks = new Map<string | undefined, number>();
    const stack = tags.map(({ tag, values, lookAlikes }): Fact => {
      const led = ranks.get(tag.follows) ?? -1;
      const usual = led >= 0 ? values[led % values.length] : random.skewed(values);
      const forms =
        lookAlikes.length > 0 && random.chance(0.05) ? [random.pick(lookAlikes)] : usual;
      ranks.set(tag.names[0], values.indexOf(forms));
      if (random.chance(tag.inNames ?? 0)) {
        // Some names mislead, as that of a database cloned from another environment does.
        const named = random.pick(random.chance(0.005) ? random.pick(values) : forms);
        words.splice(random.below(words.length + 1), 0, named.toLowerCase().replace(/\s/g, "-"));
      }
      if (!random.chance(tag.present ?? 0.8)) return { tag, meaning: forms[0] };
      const value = random.chance(0.01) ? undefined : spell(forms, 0.3, random);
      return { tag, meaning: forms[0], key: spell(tag.names, 0.12, random), value };
    });
    const placeholder = random.pick(PLACEHOLDERS);
    const untagged = stack.map(({ tag, meaning }) => ({ tag, meaning }));

    for (let left = Math.ceil(largestStack ** ((random.below(101) / 100) ** 2)); left > 0; left--) {
      const kind = random.skewed(KINDS);
      const name = [...words, random.pick(FILLERS), account.length].join("-");
      const facts: Fact[] = random.chance(0.05) ? untagged : stack;
      const written = facts.flatMap(({ key, value }) =>
        key ? [[key.text, value?.text ?? placeholder] as const] : [],
      );
      const isInstance = kind === "ec2-instances";
      const keyElements = isInstance ? [] : [name];
      const resource = {
        kind,
        id: name,
        keyElements,
        tags: new Map([["Name", name], ...written]),
        facts,
      };
      account.push(resource);
      if (isInstance && random.chance(0.2)) {
        const volume = { kind: "ebs-volumes", id: `vol-${account.length}`, keyElements: [] };
        const child = { ...volume, tags: new Map() };
        account.push({ ...child, family: familyOf(child, resource), facts: untagged });
      }
    }
  }
  return account.slice(0, size);
}
