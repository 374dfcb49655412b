import type { Change } from "../../src/rules/types";

/** One of the ways in which @pulumi/aws takes a resource's tags. */
export interface TagShape {
  readonly takesDefaultTags: boolean;
  read(input: unknown): Map<string, string>;
  write(input: unknown, changes: readonly Change[]): unknown;
}

type TagMap = Readonly<Record<string, unknown>> | null | undefined;

export const TAG_MAP: TagShape = {
  takesDefaultTags: true,
  read: (input) => textEntries(Object.entries((input as TagMap) ?? {})),
  write(input, changes) {
    const tags = new Map(Object.entries((input as TagMap) ?? {}));
    for (const { key, newValue } of changes) {
      if (newValue === null) tags.delete(key);
      else tags.set(key, newValue);
    }
    return Object.fromEntries(tags);
  },
};

type TagList =
  readonly { key: string; value: unknown; propagateAtLaunch?: unknown }[] | null | undefined;

/**
 * An Auto Scaling group's. As with the policy, a tag keeps its flag, one that takes over from
 * another gets that one's, and any other new one does not propagate.
 */
export const TAG_LIST: TagShape = {
  takesDefaultTags: false,
  read: (input) => textEntries(((input as TagList) ?? []).map(({ key, value }) => [key, value])),
  write(input, changes) {
    const declared = new Map(((input as TagList) ?? []).map((tag) => [tag.key, tag]));
    const tags = new Map<string, object>(declared);
    for (const { key, newValue } of changes) {
      const source = changes.find(({ needs }) => needs?.includes(key));
      const { propagateAtLaunch = false } = (source && declared.get(source.key)) ?? {};
      if (newValue === null) tags.delete(key);
      else tags.set(key, { propagateAtLaunch, ...tags.get(key), key, value: newValue });
    }
    return [...tags.values()];
  },
};

/** A JavaScript program or stack config may give a number or a boolean, which AWS gets as text. */
function textEntries(entries: readonly (readonly [string, unknown])[]): Map<string, string> {
  return new Map(
    entries.filter(([, value]) => value != null).map(([key, value]) => [key, String(value)]),
  );
}
