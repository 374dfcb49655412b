import { AwsError } from "../../aws/calls/aws-error";
import type { Tags } from "../../tags";

/** Tags as any service gives them: a record, or pairs under one of three pairs of names. */
export function tagsFrom(given: unknown): Tags {
  if (!Array.isArray(given)) return new Map(Object.entries(given ?? {}));
  return new Map(
    (given as Record<string, string | undefined>[]).map((pair) => [
      required(pair.Key ?? pair.key ?? pair.TagKey, "the key of a tag"),
      pair.Value ?? pair.value ?? pair.TagValue ?? "",
    ]),
  );
}

export function toPairs(tags: Tags): { Key: string; Value: string }[] {
  return Array.from(tags, ([Key, Value]) => ({ Key, Value }));
}

/** For a field that AWS always sends: an answer without it cannot be trusted. */
export function required<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new AwsError("refused", `AWS answered without ${what}`);
  return value;
}
