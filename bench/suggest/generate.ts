import type { Subject } from "../../src/rules/types";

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
}

export type Vocabulary = TagVocabulary[];
export type Flaw = "tag name" | "case" | "separators" | "other word" | "typo";

/** What one tag of one resource should say, and what it does say. */
export interface Fact {
  tag: TagVocabulary;
  meaning: string;
  written?: { key: string; value: string; flaw?: Flaw };
}

export interface Generated extends Subject {
  facts: Fact[];
}

const KINDS = ["ec2-instances", "cloudwatch-groups", "s3-buckets", "rds-instances"];
const FILLERS = "worker db cache logs assets queue backup replica main blue green v2".split(" ");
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
  const title = text.replace(/\b\p{Ll}/gu, (letter) => letter.toUpperCase());
  const forms = [title, title, text.toUpperCase(), text.toLowerCase()];
  return random.pick(forms.filter((form) => form !== text)) ?? text;
}

function reseparate(text: string, random: Random) {
  const separator = random.pick(["", "-", "_", " "]);
  return /[-_ ]/.test(text) ? text.replace(/[-_ ]/g, separator) : `${text} `;
}

/** A quarter of the tags are misspelt, if their value allows it. */
function write(tag: TagVocabulary, [value, ...others]: string[], random: Random): Fact["written"] {
  const [key, ...otherNames] = tag.names;
  const respell = (flaw: Flaw, text: string) => ({
    key,
    value: text,
    flaw: text === value ? undefined : flaw,
  });
  const roll = random.below(100);
  if (roll < 6) return respell("case", recase(value, random));
  if (roll < 9) return respell("separators", reseparate(value, random));
  if (roll < 15) return respell("other word", random.pick(others) ?? value);
  if (roll < 19) return respell("typo", mistype(value, random));
  if (roll >= 25) return { key, value };
  const name = random.pick([
    recase(key, random),
    reseparate(key, random).trim(),
    mistype(key, random),
    random.pick(otherNames) ?? key,
  ]);
  return { key: name, value, flaw: name === key ? undefined : "tag name" };
}

export function generateAccount(vocabulary: Vocabulary, size: number, seed: number): Generated[] {
  const random = randomOf(seed);
  const tags = vocabulary.map((tag) => ({
    tag,
    values: listOf(tag.values).map((value) => value.split("=")),
    lookAlikes: listOf(tag.lookAlikes),
  }));

  return Array.from({ length: size }, (_, index) => {
    const words = [random.pick(FILLERS)];
    const ranks = new Map<string | undefined, number>();
    const facts = tags.map(({ tag, values, lookAlikes }): Fact => {
      const led = ranks.get(tag.follows) ?? -1;
      const usual = led >= 0 ? values[led % values.length] : random.skewed(values);
      const forms =
        lookAlikes.length > 0 && random.chance(0.02) ? [random.pick(lookAlikes)] : usual;
      ranks.set(tag.names[0], values.indexOf(forms));
      if (random.chance(tag.inNames ?? 0)) {
        // Some names mislead, as that of a database cloned from another environment does.
        const named = random.pick(random.chance(0.005) ? random.pick(values) : forms);
        words.splice(random.below(words.length + 1), 0, named.toLowerCase().replace(/\s/g, "-"));
      }
      const present = random.chance(tag.present ?? 0.8);
      return { tag, meaning: forms[0], written: present ? write(tag, forms, random) : undefined };
    });
    const name = `${words.join("-")}-${index}`;
    const written = facts.flatMap(({ written }) => (written ? [written] : []));
    return {
      kind: random.skewed(KINDS),
      id: name,
      keyElements: [name],
      tags: new Map([["Name", name], ...written.map(({ key, value }) => [key, value] as const)]),
      facts,
    };
  });
}
