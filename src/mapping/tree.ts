import { MAX_DEPTH } from "./limits";
import type { Problem } from "./problems";

/** A document of any format, with what plain objects lose: key order, duplicates and positions. */
export type Tree = { readonly at?: number } & (
  | { readonly type: "object"; readonly entries: readonly Entry[] }
  | { readonly type: "list"; readonly items: readonly Tree[] }
  /** A file's numbers and booleans are text here, as typed. `word` is how YAML spelt a null. */
  | { readonly type: "scalar"; readonly value: unknown; readonly word?: string }
  /** A value whose problem has been reported already. */
  | { readonly type: "broken" }
);

export interface Entry {
  readonly key: string;
  readonly at?: number;
  readonly value: Tree;
}

export interface Parsed {
  /** Missing if the problems leave nothing that is worth validating. */
  readonly tree?: Tree;
  readonly problems: readonly Problem[];
}

export const TOO_DEEP = `nested more than ${String(MAX_DEPTH)} levels deep, which no mapping needs`;

export function isPlainObject(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== "object" || value === null) return false;
  // Not a comparison with Object.prototype: the value can come from another realm.
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The tree of a value from a program. It is read on demand, so a cycle in it does no harm. */
export function treeOf(value: unknown): Tree {
  if (Array.isArray(value)) {
    return {
      type: "list",
      get items(): Tree[] {
        return Array.from(value, treeOf);
      },
    };
  }
  if (!isPlainObject(value)) return { type: "scalar", value };
  return {
    type: "object",
    get entries(): Entry[] {
      return Object.entries(value)
        .filter(([, field]) => field !== undefined)
        .map(([key, field]) => ({ key, value: treeOf(field) }));
    },
  };
}

/** Field names match whatever their letter case, with or without underscores. */
export function foldField(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}
