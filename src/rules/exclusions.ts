import { appliesTo, type Where } from "../mapping/overlap";
import type { Mapping } from "../mapping/types";
import { matcherOf, testerOf } from "./matcher";
import { forMembership } from "./membership";
import { policyKey } from "./organization-policy";
import type { Rules, Sources, Subject } from "./types";

export interface Exclusions extends Pick<Rules, "excludesKind" | "excludesId" | "excludes"> {
  /** The first entry that matches, such as `exclude[0]`. */
  excludedBy(subject: Subject): string | undefined;
}

export function compileExclusions(mapping: Mapping, sources: Sources = {}): Exclusions {
  const { account, policy } = sources;
  const entries = forMembership(mapping, sources).exclude.map((entry, index) => ({
    ...entry,
    rule: `exclude[${String(index)}]`,
    matchesValue: entry.tag?.value === undefined ? () => true : testerOf([entry.tag.value]),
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
    const { kind, region, ous, id, tags } = subject;
    return find(
      { kind, region, ous, account: subject.account ?? account },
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
