/**
 * A validated mapping, in its one canonical spelling. It is valid input too.
 *
 * Pulumi reorders an object's keys and hides some, so tag names and values are never keys here.
 */
export interface Mapping {
  readonly copy_tags: readonly CopyRule[];
  readonly tags: readonly TagRule[];
  readonly keys: readonly KeyRule[];
  readonly inherit: readonly InheritRule[];
  readonly defaults: readonly Tag[];
  readonly sanity: readonly SanityRule[];
  readonly remove: readonly RemoveRule[];
  readonly exclude: readonly Exclusion[];
  readonly examples: readonly Example[];
}

export interface Tag {
  readonly name: string;
  readonly value: string;
}

export interface Limited {
  /** The kinds that it applies to. Default: all. */
  readonly kinds?: readonly string[];
}

export interface CopyRule extends Limited {
  readonly sources: readonly string[];
  readonly destination: string;
  readonly move?: boolean;
}

export type Destination =
  | { readonly name: string; readonly value: string; readonly template?: undefined }
  | { readonly name: string; readonly template: string; readonly value?: undefined };

export interface TagRule extends Limited {
  /** The name is exact; the value is a pattern. */
  readonly source: Tag;
  readonly destination: readonly Destination[];
}

export interface KeyRule extends Limited {
  readonly pattern: string;
  readonly destination: readonly Destination[];
}

export interface InheritRule extends Limited {
  readonly name: string;
}

export interface SanityRule extends Limited {
  readonly tag_name: string;
  readonly remap: readonly { readonly value: string; readonly patterns: readonly string[] }[];
  readonly otherwise?: string;
}

export interface RemoveRule extends Limited {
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

interface RuleInput extends Commented {
  /** The kinds that it applies to. Default: all. */
  readonly kinds?: List<string>;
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
  };

interface ExclusionInput extends RuleInput {
  /** A pattern for the resource's id. */
  readonly id?: string;
  /** The name is exact; the value is a pattern, by default any. */
  readonly tag?: { readonly name: string; readonly value?: string } & Commented;
}

interface ExampleInput extends Commented {
  readonly name?: string;
  readonly kind: string;
  readonly id?: string;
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
  readonly inherit?: List<string | (RuleInput & { readonly name: string })>;
  /** Values for tags that nothing else fills. A tag that holds its default counts as unset. */
  readonly defaults?: TagsInput;
  /** Corrects the spelling of values, old and new. */
  readonly sanity?: List<SanityRuleInput>;
  /** Patterns for the names of tags to remove. */
  readonly remove?: List<string | (RuleInput & { readonly pattern: string })>;
  /** Resources to leave alone. All the fields of one entry must match. */
  readonly exclude?: List<ExclusionInput>;
  /** Cases that `tag-policy check` runs. */
  readonly examples?: List<ExampleInput>;
}
