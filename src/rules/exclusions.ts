import { appliesTo } from "../mapping/overlap";
import type { Exclusion } from "../mapping/types";
import { matcherOf } from "./matcher";
import type { Rules, Subject } from "./types";

export interface Exclusions extends Pick<Rules, "excludesKind" | "excludesId" | "excludes"> {
  /** The first entry that matches, such as `exclude[0]`. */
  excludedBy(subject: Subject): string | undefined;
}

export function compileExclusions(exclusions: readonly Exclusion[]): Exclusions {
  const entries = exclusions.map((entry, index) => ({
    ...entry,
    rule: `exclude[${String(index)}]`,
    matchesValue: testerOf(entry.tag?.value),
  }));
  type Entry = (typeof entries)[number];
  const forAnyId = entries.filter(({ id }) => id === undefined);
  const forId = matcherOf(
    entries.flatMap((entry) => (entry.id === undefined ? [] : [{ pattern: entry.id, entry }])),
  );

  function find(kind: string, id: string, test: (entry: Entry) => boolean): Entry | undefined {
    const matches = (entry: Entry): boolean => appliesTo(entry, kind) && test(entry);
    return forAnyId.find(matches) ?? forId(id).find(({ entry }) => matches(entry))?.entry;
  }

  function excludedBy({ kind, id, tags }: Subject): string | undefined {
    return find(kind, id, ({ tag, matchesValue }) => {
      if (!tag) return true;
      const value = tags.get(tag.name);
      return value !== undefined && matchesValue(value);
    })?.rule;
  }

  return {
    excludedBy,
    excludesKind: (kind) => forAnyId.some((entry) => !entry.tag && appliesTo(entry, kind)),
    excludesId: (kind, id) => find(kind, id, ({ tag }) => !tag) !== undefined,
    excludes: (subject) => excludedBy(subject) !== undefined,
  };
}

function testerOf(pattern: string | undefined): (text: string) => boolean {
  if (pattern === undefined) return () => true;
  const match = matcherOf([{ pattern }]);
  return (text) => match(text).length > 0;
}
