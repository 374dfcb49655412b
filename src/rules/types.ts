import type { Mapping } from "../mapping/types";
import type { Tags } from "../tags";

/** All that the rules may know about one resource. */
export interface Subject {
  readonly kind: string;
  readonly id: string;
  readonly keyElements: readonly string[];
  readonly tags: Tags;
  readonly inherited?: readonly Inherited[];
}

/** What a resource's parents offer for one `inherit` tag, or why that cannot be told. */
export type Inherited =
  | { readonly key: string; readonly value: string; readonly parent: string }
  | { readonly key: string; readonly problem: string };

export interface Change {
  readonly key: string;
  /** `null` for an addition. */
  readonly oldValue: string | null;
  /** `null` for a removal. */
  readonly newValue: string | null;
  /** The rule's place in the mapping, such as `copy_tags[0]`, `sanity[1]` or `defaults.env`. */
  readonly rule: string;
  /** The tag name, key element or parent that the rule read. */
  readonly source?: string;
  /** Set when `sanity` respelt the value that `rule` gave. */
  readonly respelt?: { readonly from: string; readonly rule: string };
  /** For a removal: the keys whose changes derive from this tag, and must be written first. */
  readonly needs?: readonly string[];
}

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
}

/** A compiled mapping. Every method is pure. */
export interface Rules {
  readonly mapping: Mapping;
  /** Every tag that a rule can set or correct, sorted. */
  readonly managedTags: readonly string[];
  readonly defaults: Tags;
  /** Every value that `Change.rule` can take, in the mapping's order. */
  readonly ruleIds: readonly string[];
  /** The tags that a resource of this kind takes from its parent. */
  inheritedTags(kind: string): readonly string[];
  excludesKind(kind: string): boolean;
  /** Whether kind and id alone exclude the resource, so that it need not be read. */
  excludesId(kind: string, id: string): boolean;
  excludes(subject: Subject): boolean;
  /** Whether the change's rule says `insist`, so that it is made even if a backup depends on it. */
  insists(change: Change): boolean;
  /** What the rules want. It does not look at `exclude`. */
  evaluate(subject: Subject): Verdict;
}
