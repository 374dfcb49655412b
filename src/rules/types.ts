import * as z from "zod";
import type { Data } from "../mapping/fields";
import type { Where } from "../mapping/overlap";
import type { UsedRow } from "../mapping/sections/section";
import type { Sources, Subject } from "../mapping/sections/sources";
import type { InheritRule, Mapping } from "../mapping/types";
import type { Tags } from "../tags";
import type { Guarded } from "./guards";

export type { Creator, Inherited, Sources, Subject } from "../mapping/sections/sources";
export type InheritingRule = InheritRule & { readonly id: string };

export const changeSchema = z.object({
  key: z.string(),
  /** `null` for an addition. */
  oldValue: z.string().nullable(),
  /** `null` for a removal. */
  newValue: z.string().nullable(),
  /** The rule's place in the mapping, such as `copy_tags[0]`, `sanity[1]` or `defaults.env`. */
  rule: z.string(),
  /** The tag name, key element, parent or line of a table that the rule read. */
  source: z.string().optional(),
  /** Set when `sanity` respelt the value that `rule` gave. */
  respelt: z.object({ from: z.string(), rule: z.string() }).optional(),
  /** For a removal: the keys whose changes derive from this tag, and must be written first. */
  needs: z.array(z.string()).readonly().optional(),
  /** For an overwrite: the keys whose new values chose it. It is held back if one of them is. */
  follows: z.array(z.string()).readonly().optional(),
});
export type Change = Data<typeof changeSchema>;

/** Something about one tag that the rules leave for a person to settle. */
export interface Conflict {
  readonly key: string;
  readonly reason: string;
}

export interface Verdict {
  /** Sorted by key. */
  readonly changes: readonly Change[];
  /** Final values that their tag's `sanity` entry does not know. */
  readonly unmatched: readonly { readonly key: string; readonly value: string }[];
  readonly conflicts: readonly Conflict[];
  /** Rules that reached a protected tag, or another's. */
  readonly guarded?: readonly Guarded[];
  /** Tags that are left alone because a source of their value gave no answer. */
  readonly undecided?: readonly string[];
  /** Tags that keep a value other than the one that a rule without `overwrite` has for them. */
  readonly differing?: readonly { readonly key: string; readonly rule: string }[];
  /** Set if no earlier rule fills the creator's tag. */
  readonly needsCreator?: true;
  /** What the tables were asked, and said. */
  readonly usedRows?: readonly UsedRow[];
}

/** A compiled mapping. Every method is pure. */
export interface Rules {
  readonly mapping: Mapping;
  readonly sources: Sources;
  /** Every tag that a rule can set or correct, sorted. */
  readonly managedTags: readonly string[];
  readonly defaults: Tags;
  /** Every value that `Change.rule` can take, in the mapping's order. */
  readonly ruleIds: readonly string[];
  inheritRules(where: Where): readonly InheritingRule[];
  protects(key: string): boolean;
  /** False for a value that is missing or empty, the default, or one of `placeholders`. */
  isReal(key: string, value: string | undefined): boolean;
  /** The value as `sanity` and the tag policy spell it there. */
  corrected(key: string, value: string, where: Where): string;
  /** Whether the kind is excluded in this region or, with none given, in every region. */
  excludesKind(kind: string, region?: string): boolean;
  /** Whether these alone exclude the resource, so that it need not be read. */
  excludesId(kind: string, id: string, region?: string): boolean;
  excludes(subject: Subject): boolean;
  /** Whether the change's rule says `insist`, so that it is made even if a backup depends on it. */
  insists(change: Change): boolean;
  /** What the rules want. It does not look at `exclude`. */
  evaluate(subject: Subject): Verdict;
}
