import type { Mapping } from "./sections";
import type { Destination } from "./sections/patterns";

export type { Limited } from "./overlap";
export type { Destination, Mapping };
export type InheritRule = Mapping["inherit"][number];
export type LookupRule = NonNullable<Mapping["lookup"]>[number];
export type SanityRule = Mapping["sanity"][number];
export type Example = Mapping["examples"][number];
type Tag = Mapping["defaults"][number];

// The rest is the mapping with its shorthands, written out so that editors can explain each field.

type List<T> = T | readonly T[];

interface Commented {
  readonly comment?: List<string>;
}

interface LimitedInput extends Commented {
  /** The kinds that it applies to, or globs such as `ecs-*`. Default: all. */
  readonly kinds?: List<string>;
  /** The ids of the accounts that it applies to. Default: all. */
  readonly accounts?: List<string>;
  /** The regions that it applies to; a global resource is in `global`. Default: all. */
  readonly regions?: List<string>;
}

interface RuleInput extends LimitedInput {
  /** Makes its changes even where a Backup selection or a DLM policy depends on the old tag. */
  readonly insist?: boolean;
}

type TagsInput = Readonly<Record<string, string>> | readonly (Tag & Commented)[];

interface CopyRuleInput extends RuleInput {
  /** Patterns for tag names. The first that matches wins. */
  readonly sources: List<string>;
  readonly destination: string;
  /** Removes the source once the destination holds its value. */
  readonly move?: boolean;
}

interface TagRuleInput extends RuleInput {
  /** The name is exact; the value is a pattern. */
  readonly source: Tag & Commented;
  readonly destination: List<Destination & Commented>;
}

interface KeyRuleInput extends RuleInput {
  readonly pattern: string;
  readonly destination: List<Destination & Commented>;
}

type SanityRuleInput = RuleInput &
  ({ readonly tag_name: string } | { readonly tagName: string }) & {
    /** Each canonical value with the patterns that it replaces. The first match wins. */
    readonly remap?:
      | Readonly<Record<string, List<string>>>
      | readonly ({ readonly value: string; readonly patterns?: List<string> } & Commented)[];
    /** Replaces values that nothing matches, but never the default. */
    readonly otherwise?: string;
    /** `remap` lists only what needs correcting, so other values are not reported as unmatched. */
    readonly partial?: boolean;
  };

interface InheritRuleInput extends RuleInput {
  readonly name: string;
  /** The kinds of parent to follow, such as `vpcs`. Default: those that are followed unasked. */
  readonly from?: List<string>;
}

interface CreatorRuleInput extends RuleInput {
  readonly tag: string;
  /** Patterns for the roles whose session names are people, besides Identity Center's. */
  readonly people?: List<string>;
}

type Cells = Readonly<Record<string, string>>;

interface LookupRuleInput extends RuleInput {
  /** A CSV file. A relative path starts beside the mapping's file, or else at the working folder. */
  readonly file?: string;
  /** The table itself, in place of `file`. */
  readonly rows?: readonly Cells[] | LookupRule["rows"];
  /** Columns, each with what it must equal: `tag:NAME`, `account`, `region`, `id` or `arn`. */
  readonly by: Cells | LookupRule["by"];
  /** Tags, each with the column that holds its value. */
  readonly fill: Cells | LookupRule["fill"];
  /** The table also replaces a value that is set. Default: false. */
  readonly overwrite?: boolean;
}

interface AssignRuleInput extends RuleInput {
  readonly destination: List<Tag & Commented>;
  /** Also replaces a value that is set. Default: false. */
  readonly overwrite?: boolean;
}

interface ExclusionInput extends LimitedInput {
  /** A pattern for the resource's id. */
  readonly id?: string;
  /** The name is exact; the value is a pattern, by default any. */
  readonly tag?: { readonly name: string; readonly value?: string } & Commented;
}

interface ExampleInput extends Commented {
  readonly name?: string;
  readonly kind: string;
  readonly id?: string;
  readonly arn?: string;
  readonly account?: string;
  readonly region?: string;
  readonly creator?: string;
  readonly key_elements?: List<string>;
  readonly keyElements?: List<string>;
  readonly tags?: TagsInput;
  readonly parent_tags?: TagsInput;
  readonly parentTags?: TagsInput;
  readonly expected?: TagsInput;
  readonly absent?: List<string>;
}

/** A mapping as people write it. Patterns are RE2, ignore letter case and match the whole text. */
export interface MappingInput extends Commented {
  readonly $schema?: string;
  /** Defaults for options, such as `kinds` and `max_resources`. A flag or an input wins. */
  readonly settings?: Mapping["settings"];
  /** Fills a tag from a tag of another name. */
  readonly copy_tags?: List<CopyRuleInput>;
  /** The same as `copy_tags`. Give only one of the two. */
  readonly copyTags?: List<CopyRuleInput>;
  /** Fills tags when another tag's value matches. */
  readonly tags?: List<TagRuleInput>;
  /** Fills tags when one of the resource's key elements, such as its name, matches. */
  readonly keys?: List<KeyRuleInput>;
  /** Names of tags to fill from the resource's parent. */
  readonly inherit?: List<string | InheritRuleInput>;
  /** Fills a tag with who created the resource, from CloudTrail's event history. */
  readonly creator?: string | CreatorRuleInput;
  /** Fills tags from a table. */
  readonly lookup?: List<LookupRuleInput>;
  /** Gives a value to every resource of some kinds, accounts or regions. */
  readonly assign?: List<AssignRuleInput>;
  /** Values for tags that nothing else fills. A tag that holds its default counts as unset. */
  readonly defaults?: TagsInput;
  /** Corrects the spelling of values, old and new. */
  readonly sanity?: List<SanityRuleInput>;
  /** Patterns for the names of tags to remove. */
  readonly remove?: List<string | (RuleInput & { readonly pattern: string })>;
  /** Patterns for the names of tags that are never added, changed or removed. */
  readonly protect?: List<string>;
  /** The organization's tag policy: `effective` to ask AWS for it, or a file. */
  readonly organization_policy?: string;
  /** The same as `organization_policy`. Give only one of the two. */
  readonly organizationPolicy?: string;
  /** Resources to leave alone. All the fields of one entry must match. */
  readonly exclude?: List<ExclusionInput>;
  /** Cases that `tag-policy check` runs. */
  readonly examples?: List<ExampleInput>;
}
