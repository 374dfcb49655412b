/** The most texts that one pattern may stand for. A policy has no room for more. */
const MOST_TEXTS = 200;

/** A group's start, an escaped sign, a class of plain characters, or any one character. */
const TOKEN = /\((?:\?:)?|\\[^\p{L}\p{N}]|\[(?!\^)-?[^\]\\[-]*-?\]|[^]/gu;

/**
 * Every text that a valid pattern matches, letter case aside. Undefined unless it consists of plain
 * characters, groups, `|`, `?` and classes such as `[-_]`.
 */
export function textsMatching(pattern: string): string[] | undefined {
  const tokens: string[] = pattern.match(TOKEN) ?? [];
  if (tokens[0] === "^") tokens.shift();
  if (tokens.at(-1) === "$") tokens.pop();
  return alternativesIn(tokens);
}

/** Takes tokens up to the end of the current group. */
function alternativesIn(tokens: string[]): string[] | undefined {
  const earlier: string[] = [];
  let texts = [""];
  for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
    if (token === "|") {
      earlier.push(...texts);
      texts = [""];
      continue;
    }
    const ends = token.startsWith("(") ? alternativesIn(tokens) : charactersOf(token);
    if (!ends) return undefined;
    if (tokens[0] === "?") {
      tokens.shift();
      ends.push("");
    }
    texts = texts.flatMap((start) => ends.map((end) => start + end));
    if (earlier.length + texts.length > MOST_TEXTS) return undefined;
  }
  return [...earlier, ...texts];
}

function charactersOf(token: string): string[] | undefined {
  if (/^[\\.+*?[{^$]$/.test(token)) return undefined;
  return token.startsWith("[") ? Array.from(token.slice(1, -1)) : [token.replace(/^\\/, "")];
}
