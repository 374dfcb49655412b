import { groupBy } from "../../lists";
import { matcherOf } from "../matcher";

/** A character that a pattern means literally, escaped or not. */
const LITERAL = String.raw`[^\\.+*?()|[\]{}^$]|\\[^\w]`;
const ONLY_LITERALS = new RegExp(`^(?:${LITERAL})*$`);
const LITERALS_AND_STARS = new RegExp(String.raw`^(?:${LITERAL}|\.\*)*$`);
const TOKEN = new RegExp(String.raw`(${LITERAL})|(\.[*+?]?)|(\|)|[^]`, "g");
/** Stands for a wildcard. In a pattern of literals and `.*`, only a `.*` can match it. */
const WILDCARD = "\u{10ffff}";

/**
 * Finds, among `items`, those whose pattern surely matches all that a given pattern matches.
 *
 * It knows equal patterns, `.*`, and patterns of literals and wildcards: `.*prod.*` covers
 * `.*production.*` because it matches "?production?". It may miss a pair, but never invents one.
 */
export function coverFinder<T extends { readonly pattern: string }>(
  items: readonly T[],
): (pattern: string) => T[] {
  const placed = items.map((item, index) => ({ item, index, pattern: item.pattern }));
  const match = matcherOf(placed);
  const equals = new Map(
    groupBy(placed, (it) => it.pattern).map((same) => [same[0].pattern, same]),
  );
  return (pattern) => {
    const [first = [], ...others] = samplesOf(pattern)?.map((sample) => match(sample)) ?? [];
    const isLiteral = ONLY_LITERALS.test(pattern.replaceAll("|", ""));
    const matching = first.filter((it) => {
      if (!others.every((found) => found.includes(it))) return false;
      // A flag such as (?-i) can make a pattern match the sample but not its other spellings.
      return isLiteral ? !/\(\?\w*-/.test(it.pattern) : LITERALS_AND_STARS.test(it.pattern);
    });
    const covers = new Set([
      ...matching,
      ...(equals.get(pattern) ?? []),
      ...(equals.get(".*") ?? []),
    ]);
    return [...covers].sort((a, b) => a.index - b.index).map(({ item }) => item);
  };
}

/** One text for each alternative, if the pattern holds only literals, wildcards and `|`. */
function samplesOf(pattern: string): string[] | undefined {
  const samples: string[] = [];
  let sample = "";
  for (const [, literal, wildcard, bar] of pattern.matchAll(TOKEN)) {
    if (literal !== undefined) sample += literal.slice(-1);
    else if (wildcard !== undefined) sample += WILDCARD;
    else if (bar === undefined) return undefined;
    else {
      samples.push(sample);
      sample = "";
    }
  }
  return [...samples, sample];
}
