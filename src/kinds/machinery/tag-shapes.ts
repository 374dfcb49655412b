import { AwsError } from "../../aws/calls/aws-error";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";

export interface TagPair {
  readonly Key?: string | undefined;
  readonly Value?: string | undefined;
}

export function fromPairs(pairs: readonly (TagPair | undefined)[] | undefined): Tags {
  const tags = new Map<string, string>();
  for (const pair of pairs ?? []) {
    tags.set(required(pair?.Key, "the key of a tag"), pair?.Value ?? "");
  }
  return tags;
}

export function toPairs(tags: Tags): { Key: string; Value: string }[] {
  return Array.from(tags, ([Key, Value]) => ({ Key, Value }));
}

export function fromRecord(record: Readonly<Record<string, string>> | undefined): Tags {
  return new Map(Object.entries(record ?? {}));
}

/** `Object.fromEntries` makes `__proto__` an own property, which the SDK sends like any other. */
export function toRecord(tags: Tags): Record<string, string> {
  return Object.fromEntries(tags);
}

/** For a field that AWS always sends: an answer without it cannot be trusted. */
export function required<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new AwsError("refused", `AWS answered without ${what}`);
  return value;
}

/** Tags by id, from a call that has an entry for every resource asked for, tagged or not. */
export function tagsOfEach(
  targets: readonly Target[],
  entryOf: (target: Target) => { readonly Tags?: readonly TagPair[] | undefined } | undefined,
): Map<string, Tags> {
  return new Map(
    targets.map((target) => [
      target.id,
      fromPairs(required(entryOf(target), "the tags of a resource").Tags),
    ]),
  );
}
