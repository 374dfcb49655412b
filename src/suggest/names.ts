import type { Subject } from "../rules/types";
import { addTo } from "./spelling";
import { NEGATIONS } from "./vocabulary";

/** What a resource is called, each name as its words. */
export interface Names {
  readonly keyElements: readonly (readonly string[])[];
  /** Empty without that tag. */
  readonly nameTag: readonly string[];
  /** Both. */
  readonly all: readonly (readonly string[])[];
}

export const NAME_TAG = "Name";

const NONE = [] as const;
const LONGEST_FRAGMENT = 3;

export function namesOf({ keyElements: elements, tags }: Subject): Names {
  const keyElements = elements.map(nameWords);
  const name = tags.get(NAME_TAG);
  const known = name === undefined ? [] : keyElements[elements.indexOf(name)];
  const nameTag = known ?? nameWords(name ?? "");
  return { keyElements, nameTag, all: known ? keyElements : [...keyElements, nameTag] };
}

export function nameWords(name: string): string[] {
  return name.toLowerCase().match(/[a-z0-9]+/g) ?? [];
}

export function contains(fragment: string, part: string): boolean {
  return `-${fragment}-`.includes(`-${part}-`);
}

/** As `non-prod` does `prod`. */
export function negates(names: Names["all"], fragment: string): boolean {
  const [first] = fragment.split("-");
  return names.some((words) =>
    words.some((word, at) => word === first && NEGATIONS.includes(words[at - 1] ?? "")),
  );
}

/** Finds the `fragments` in names, and any other word that `isTelling`. */
export function fragmentFinder(
  fragments: Iterable<string>,
  isTelling?: (word: string) => boolean,
): (names: Names["all"]) => string[] {
  const byFirstWord = new Map<string, { fragment: string; words: string[] }[]>();
  for (const fragment of fragments) {
    const words = fragment.split("-");
    if (words.length <= LONGEST_FRAGMENT) addTo(byFirstWord, words[0] ?? "", { fragment, words });
  }
  return (names) => {
    const found: string[] = [];
    for (const name of names) {
      for (let start = 0; start < name.length; start++) {
        const word = name[start] ?? "";
        if (isTelling?.(word) && !found.includes(word)) found.push(word);
        for (const { fragment, words } of byFirstWord.get(word) ?? NONE) {
          const isThere =
            words.length === 1 || words.every((part, at) => name[start + at] === part);
          if (isThere && !found.includes(fragment)) found.push(fragment);
        }
      }
    }
    return found;
  };
}

/** How many different words come before the fragment, or after it where it comes first. */
export function stemsAround(fragment: string, all: readonly Names[]): number {
  const parts = fragment.split("-");
  const stems = all.map((names) => {
    const words = names.all.find((it) => it.includes(parts[0] ?? "")) ?? [];
    const at = words.indexOf(parts[0] ?? "");
    return (words[at - 1] ?? words[at + parts.length])?.replace(/\d+/g, "");
  });
  return new Set(stems).size;
}
