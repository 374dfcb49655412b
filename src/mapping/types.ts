/**
 * A validated mapping, in its one canonical spelling. It is valid input too.
 *
 * Pulumi reorders an object's keys and hides some, so tag names and values are never keys here.
 * The optional sections are absent when unused, so that they do not alter a mapping's digest. File
 * names are absolute, or start at the working folder of the process.
 */
export interface Mapping {
  readonly copy_tags: readonly CopyRule[];
  readonly tags: readonly TagRule[];
  readonly keys: readonly KeyRule[];
  readonly inherit: readonly InheritRule[];
  readonly creator?: CreatorRule;
  readonly lookup?: readonly LookupRule[];
  readonly defaults: readonly Tag[];
  readonly sanity: readonly SanityRule[];
  readonly remove: readonly RemoveRule[];
  readonly protect?: readonly string[];
  /** `effective`, or a file. */
  readonly organization_policy?: string;
  readonly exclude: readonly Exclusion[];
  readonly examples: readonly Example[];
}

export interface Tag {
  readonly name: string;
  readonly value: string;
}

export interface Limited {
  /** The kinds that it applies to, or globs for them. Default: all. */
  readonly kinds?: readonly string[];
  readonly accounts?: readonly string[];
  readonly regions?: readonly string[];
}

export interface RuleOptions extends Limited {
  /** Makes its changes even where a backup depends on the old tag. */
  readonly insist?: boolean;
}

export interface CopyRule extends RuleOptions {
  readonly sources: readonly string[];
  readonly destination: string;
  readonly move?: boolean;
}

export type Destination =
  | { readonly name: string; readonly value: string; readonly template?: undefined }
  | { readonly name: string; readonly template: string; readonly value?: undefined };

export interface TagRule extends RuleOptions {
  /** The name is exact; the value is a pattern. */
  readonly source: Tag;
  readonly destination: readonly Destination[];
}

export interface KeyRule extends RuleOptions {
  readonly pattern: string;
  readonly destination: readonly Destination[];
}

export interface InheritRule extends RuleOptions {
  readonly name: string;
  /** The kinds of parent to follow. Default: those that the resource's kind follows unasked. */
  readonly from?: readonly string[];
}

export interface CreatorRule extends RuleOptions {
  readonly tag: string;
  /** Patterns for the roles whose session names are people. */
  readonly people?: readonly string[];
}

/** It has either `file` or `rows`. */
export interface LookupRule extends RuleOptions {
  readonly file?: string;
  readonly rows?: readonly (readonly { readonly column: string; readonly value: string }[])[];
  /** `fact` is `tag:NAME`, `account`, `region`, `id` or `arn`. */
  readonly by: readonly { readonly column: string; readonly fact: string }[];
  readonly fill: readonly { readonly name: string; readonly column: string }[];
  readonly overwrite?: boolean;
}

export interface SanityRule extends RuleOptions {
  readonly tag_name: string;
  readonly remap: readonly { readonly value: string; readonly patterns: readonly string[] }[];
  readonly otherwise?: string;
  readonly partial?: boolean;
}

export interface RemoveRule extends RuleOptions {
  readonly pattern: string;
}

export interface Exclusion extends Limited {
  readonly id?: string;
  readonly tag?: { readonly name: string; readonly value?: string };
}

export interface Example {
  readonly name?: string;
  readonly kind: string;
  readonly id?: string;
  readonly arn?: string;
  readonly account?: string;
  readonly region?: string;
  readonly creator?: string;
  readonly key_elements: readonly string[];
  readonly tags: readonly Tag[];
  /** The parent's corrected tags. */
  readonly parent_tags?: readonly Tag[];
  /** Tags that the resource must end up with. It may have others. */
  readonly expected: readonly Tag[];
  /** Names of tags that it must end up without. */
  readonly absent?: readonly string[];
}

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
    /** `remap` lists only what needs mending, so other values are not reported as unmatched. */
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
