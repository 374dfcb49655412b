import type { Change } from "../rules/types";
import type { Tags } from "../tags";

export function withChanges(tags: Tags, changes: readonly Change[]): Tags {
  if (changes.length === 0) return tags;
  const changed = new Map(tags);
  for (const { key, newValue } of changes) {
    if (newValue === null) changed.delete(key);
    else changed.set(key, newValue);
  }
  return changed;
}

/** Without reasons in the key: the same edit can come from different rules. */
export function editsOf(changes: readonly Change[]): string {
  return JSON.stringify(changes.map(({ key, newValue }) => [key, newValue]));
}

/** The tags that these changes set. */
export function tagsOf(changes: readonly Change[]): Tags {
  return new Map(
    changes.flatMap(({ key, newValue }) => (newValue === null ? [] : [[key, newValue]])),
  );
}
