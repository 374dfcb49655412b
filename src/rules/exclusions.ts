import { appliesTo, type Where } from "../mapping/overlap";
import type { Mapping } from "../mapping/types";
import { matcherOf } from "./matcher";
import { policyKey } from "./organization-policy";
import type { Rules, Sources, Subject } from "./types";

export interface Exclusions extends Pick<Rules, "excludesKind" | "excludesId" | "excludes"> {
  /** The first entry that matches, such as `exclude[0]`. */
  excludedBy(subject: Subject): string | undefined;
}

export function compileExclusions(
  exclusions: Mapping["exclude"],
  { account, policy }: Sources = {},
): Exclusions {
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

  function find(where: Where, id: string, test: (entry: Entry) => boolean): Entry | undefined {
    if (entries.length === 0) return undefined;
    const matches = (entry: Entry): boolean => appliesTo(entry, where) && test(entry);
    return forAnyId.find(matches) ?? forId(id).find(({ entry }) => matches(entry))?.entry;
  }

  function excludedBy(subject: Subject): string | undefined {
    const { kind, region, id, tags } = subject;
    return find(
      { kind, region, account: subject.account ?? account },
      id,
      ({ tag, matchesValue }) => {
        if (!tag) return true;
        const value = tags.get(tag.name) ?? tags.get(policyKey(policy, tag.name));
        return value !== undefined && matchesValue(value);
      },
    )?.rule;
  }

  return {
    excludedBy,
    excludesKind: (kind, region) =>
      forAnyId.some((entry) => !entry.tag && appliesTo(entry, { kind, account, region })),
    excludesId: (kind, id, region) =>
      find({ kind, account, region }, id, ({ tag }) => !tag) !== undefined,
    excludes: (subject) => excludedBy(subject) !== undefined,
  };
}

function testerOf(pattern: string | undefined): (text: string) => boolean {
  if (pattern === undefined) return () => true;
  const match = matcherOf([{ pattern }]);
  return (text) => match(text).length > 0;
}
