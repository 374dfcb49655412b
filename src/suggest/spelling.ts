import { compareText } from "../tags";
import type { Usage } from "./types";
import type { Thesaurus } from "./vocabulary";

/** A number keeps its sign and inner separators: `1.10`, `11.0` and `110` all differ. */
const WORD = /(?:^-)?\d+(?:[\s_./-]+\d+)*|[^\d\s_./-]+/gu;
const CAMEL_HUMP = /(?<=\p{Ll})(?=\p{Lu}\p{Ll})|(?<=\p{Lu}{2})(?=\p{Lu}\p{Ll}{2})/gu;
/** Addresses, paths, and runs that keep switching between letters and digits, as hashes do. */
const IDENTIFIER = /^arn:|^[./]|:\/\/|[a-z]\d+[a-z]+\d|\d[a-z]+\d+[a-z]/i;
const LONGEST_NAME = 64;
/** Most values are one plain word, and need none of the further work. */
const ONE_WORD = /^(?:[A-Z]?[a-z]{1,63}|[A-Z]{1,64})$/;
const STRAY_SPACE = /^\s|\s$|\s\s|[^\S \n]|[\u200b\u2060]/;
/** What is left over from a list or a quoted string. */
const STRAY_MARKS = /^["']+|["',;]+$/g;
const STRAY_SEPARATOR = /^[_-]\D|[_.-]$|[_-]{2}| [_-]\S|\S[_-] /;

/** Without stray, doubled and invisible spaces. */
export function tidy(text: string): string {
  if (!STRAY_SPACE.test(text)) return text;
  return text
    .replace(/[\u200b\u2060\ufeff]/g, "")
    .replace(/[^\S\n]+/g, " ")
    .trim();
}

/** Whether nobody would spell it so on purpose. */
export function isBroken(text: string): boolean {
  return STRAY_SPACE.test(text) || text.search(STRAY_MARKS) >= 0 || STRAY_SEPARATOR.test(text);
}

function withoutStrays(text: string): string {
  return tidy(text).replace(STRAY_MARKS, "");
}

function withoutAccents(text: string): string {
  return /^[ -~]*$/.test(text) ? text : text.normalize("NFD").replace(/(?<=[a-z])\p{M}+/gu, "");
}

/** Equal for any two texts that one pattern, which ignores case, cannot tell apart. */
export function foldCase(text: string): string {
  return text.toUpperCase().toLowerCase();
}

export function isIdentifier(text: string): boolean {
  return text.length > LONGEST_NAME || IDENTIFIER.test(text);
}

export function wordsOf(text: string): string[] {
  if (ONE_WORD.test(text)) return [text.toLowerCase()];
  return foldCase(withoutStrays(text).replace(CAMEL_HUMP, " ")).match(WORD) ?? [];
}

/** In a tag's name a colon ends a namespace, so `acme:ttl` holds the word `ttl`. */
export function wordsOfKey(key: string): string[] {
  return wordsOf(key.replaceAll(":", " "));
}

/** Equal for texts that differ only in case, separators and accents. */
export function fold(text: string): string {
  if (ONE_WORD.test(text)) return text.toLowerCase();
  // An identifier equals only itself. No tag holds a NUL, so no other text folds to this.
  if (isIdentifier(text)) return `\0${tidy(text)}`;
  const lowerCase = foldCase(withoutStrays(text));
  const joined = lowerCase.match(WORD)?.join("") ?? "";
  // `n/a` is not `NA`, and `jo.ann@` is not `joann@`.
  if (joined.length < 3 || text.includes("@")) return lowerCase;
  // In a short word an accent is more often all that tells it from another.
  return joined.length < 5 ? joined : withoutAccents(joined);
}

/** False for `ab-cd` and `a-bcd`: neither is the other with separators changed or left out. */
export function splitAlike(a: string, b: string): boolean {
  if (ONE_WORD.test(a) || ONE_WORD.test(b)) return true;
  const breaksOf = (text: string): number[] => {
    let length = 0;
    return (withoutAccents(foldCase(withoutStrays(text))).match(WORD) ?? []).map(
      (word) => (length += word.length),
    );
  };
  const [one, other] = [breaksOf(a), breaksOf(b)];
  return one.every((at) => other.includes(at)) || other.every((at) => one.includes(at));
}

/** The words in full: equal for `prod-db` and `production_database`. */
export function expand(words: readonly string[], thesaurus: Thesaurus): string {
  const full = (word: string): string =>
    thesaurus.get(word)?.[0] ?? word.replace(/isation$/, "ization");
  const whole = words.join("");
  return thesaurus.has(whole) ? full(whole) : words.map(full).join("");
}

/** The most used first. Of two used equally often, the plainer. */
export function byUse(a: Usage, b: Usage): number {
  return b.count - a.count || fussOf(a.text) - fussOf(b.text) || compareText(a.text, b.text);
}

function fussOf(text: string): number {
  return text === text.toLowerCase() ? 0 : 1;
}

export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

export function countUp<Key>(counts: Map<Key, number>, key: Key, by = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + by);
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
