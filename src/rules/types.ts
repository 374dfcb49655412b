import type { OrganizationPolicy } from "../mapping/organization-policy";
import type { Where } from "../mapping/overlap";
import type { Row, Table } from "../mapping/table";
import type { InheritRule, Mapping } from "../mapping/types";
import type { Tags } from "../tags";
import type { Guarded } from "./guards";

/** All that the rules may know about one resource. */
export interface Subject extends Where {
  readonly id: string;
  readonly arn?: string;
  readonly keyElements: readonly string[];
  readonly tags: Tags;
  readonly inherited?: readonly Inherited[];
  /** Unset if it was not looked up, which leaves the creator's tag alone. */
  readonly creator?: Creator;
}

/** What a resource's parents offer for one `inherit` tag, or why that cannot be told. */
export type Inherited = {
  readonly key: string;
  /** The rule that followed this parent, if it is not the first for the tag. */
  readonly rule?: string;
} & ({ readonly value: string; readonly parent: string } | { readonly problem: string });

export type InheritingRule = InheritRule & { readonly id: string };

/** Who made a resource, why nobody is known, or why the look-up gave no answer. */
export type Creator =
  { readonly name: string } | { readonly unknown: string } | { readonly problem: string };

/** What a mapping draws on besides the resources. It is read before the rules run. */
export interface Sources {
  readonly account?: string;
  /** In the order of the mapping's `lookup`. */
  readonly tables?: readonly (Table | undefined)[];
  readonly policy?: OrganizationPolicy;
  readonly creatorOf?: (arn: string) => Creator | undefined;
}

export interface Change {
  readonly key: string;
  /** `null` for an addition. */
  readonly oldValue: string | null;
  /** `null` for a removal. */
  readonly newValue: string | null;
  /** The rule's place in the mapping, such as `copy_tags[0]`, `sanity[1]` or `defaults.env`. */
  readonly rule: string;
  /** The tag name, key element, parent or line of a table that the rule read. */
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
  /** Rules that reached a protected tag, or another's. */
  readonly guarded?: readonly Guarded[];
  /** Tags that are left alone because a source of their value gave no answer. */
  readonly undecided?: readonly string[];
  /** Set if no earlier rule fills the creator's tag. */
  readonly needsCreator?: true;
  /** What the tables were asked, and said. */
  readonly answers?: readonly TableAnswer[];
}

export interface TableAnswer {
  /** The rule's index. */
  readonly lookup: number;
  readonly key: string;
  readonly row: Row;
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
  /** Whether the kind is excluded in every region of the account. */
  excludesKind(kind: string): boolean;
  /** Whether these alone exclude the resource, so that it need not be read. */
  excludesId(kind: string, id: string, region?: string): boolean;
  excludes(subject: Subject): boolean;
  /** Whether the change's rule says `insist`, so that it is made even if a backup depends on it. */
  insists(change: Change): boolean;
  /** What the rules want. It does not look at `exclude`. */
  evaluate(subject: Subject): Verdict;
}
