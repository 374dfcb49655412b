import type { Target } from "../aws/kinds/kind";
import type { Change } from "../rules/types";
import { compareText, type Tags } from "../tags";
import type { ResourceRef } from "./types";

export function refOf({ kind, region, id }: ResourceRef): ResourceRef {
  return { kind, region, id };
}

export function targetOf({ id, arn, details }: Target): Target {
  return details ? { id, arn, details } : { id, arn };
}

/** Text that identifies a resource, or with `key` one of its tags. */
export function nameOf({ kind, region, id }: ResourceRef, key?: string): string {
  return JSON.stringify([kind, region, id, key]);
}

export function placeOf({ kind, region }: Omit<ResourceRef, "id">): string {
  return `${kind} ${region}`;
}

type Placed = Omit<ResourceRef, "id"> & { readonly id?: string };

export function compareRefs(a: Placed, b: Placed): number {
  return (
    compareText(a.kind, b.kind) ||
    compareText(a.region, b.region) ||
    compareText(a.id ?? "", b.id ?? "")
  );
}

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
