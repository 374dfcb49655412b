import type { RE2Set } from "re2js";
import { compilePatterns } from "../mapping/pattern";

const MAX_CACHED = 4096;
const NONE: readonly never[] = [];

/** Remembers results by text. It starts afresh when full, as names can be endlessly many. */
export function cached<T extends object>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      if (results.size >= MAX_CACHED) results.clear();
      result = compute(text);
      results.set(text, result);
    }
    return result;
  };
}

/** Gives the items whose pattern matches a text, in their order. */
export type Matcher<T> = (text: string) => readonly T[];

export function matcherOf<T extends { readonly pattern: string }>(items: readonly T[]): Matcher<T> {
  if (items.length === 0) return () => NONE;
  let set: RE2Set | undefined;
  return cached((text) => {
    set ??= compilePatterns(items.map(({ pattern }) => pattern));
    const indexes = set.match(text);
    if (indexes.length === 0) return NONE;
    return indexes.toSorted((a, b) => a - b).map((index) => items[index] as T);
  });
}
