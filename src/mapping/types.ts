import type * as z from "zod";
import type { Mapping, MappingSchema } from "./sections";
import type { Destination } from "./sections/patterns";
import type { Entry } from "./sections/section";

export type { Limited } from "./overlap";
export type { Destination, Mapping };
export type InheritRule = Mapping["inherit"][number];
export type LookupRule = NonNullable<Mapping["lookup"]>[number];
export type SanityRule = Mapping["sanity"][number];
export type Example = Mapping["examples"][number];

type List<T> = T | readonly T[];
type Pairs<Value = string> = Readonly<Record<string, Value>>;

interface Commented {
  readonly comment?: List<string>;
}

/** The fields that may be an object in place of a list of pairs. */
interface PairFields {
  readonly remap: Pairs<List<string>>;
  readonly rows: readonly Pairs[];
  readonly by: Pairs;
  readonly fill: Pairs;
  readonly tags: Pairs;
  readonly parent_tags: Pairs;
  readonly account_tags: Pairs;
  readonly expected: Pairs;
}

/** A value as it may be written: one item can stand for a list, and any object takes a comment. */
type Written<T> = T extends readonly (infer Item)[]
  ? List<Written<Item>>
  : T extends object
    ? Commented & {
        readonly [Field in keyof T]:
          Written<T[Field]> | (Field extends keyof PairFields ? PairFields[Field] : never);
      }
    : T;

type Sections = z.input<MappingSchema>;
type RuleOf<Name extends keyof Sections> = Written<Entry<NonNullable<Sections[Name]>>>;
type SanityInput = Omit<RuleOf<"sanity">, "tag_name"> &
  ({ readonly tag_name: string } | { readonly tagName: string });
type ExampleInput = RuleOf<"examples"> & {
  readonly keyElements?: List<string>;
  readonly accountTags?: RuleOf<"examples">["account_tags"];
  readonly parentTags?: RuleOf<"examples">["parent_tags"];
};

/** A mapping as people write it. Patterns are RE2, ignore letter case and match the whole text. */
export interface MappingInput extends Commented {
  readonly $schema?: string;
  /** Defaults for options, such as `kinds` and `max_resources`. A flag or an input wins. */
  readonly settings?: Mapping["settings"];
  /** Patterns for values that count as unset, such as `tbd`. */
  readonly placeholders?: List<string>;
  /** Fills a tag from a tag of another name. */
  readonly copy_tags?: List<RuleOf<"copy_tags">>;
  /** The same as `copy_tags`. Give only one of the two. */
  readonly copyTags?: List<RuleOf<"copy_tags">>;
  /** Fills tags when another tag's value matches. */
  readonly tags?: List<RuleOf<"tags">>;
  /** Fills tags when one of the resource's key elements, such as its name, matches. */
  readonly keys?: List<RuleOf<"keys">>;
  /** Names of tags to fill from the resource's parent, stack or account. */
  readonly inherit?: List<string | RuleOf<"inherit">>;
  /** Fills a tag with who created the resource, from CloudTrail's event history. */
  readonly creator?: string | RuleOf<"creator">;
  /** Fills tags from a table. */
  readonly lookup?: List<RuleOf<"lookup">>;
  /** Gives a value to every resource of some kinds, accounts, regions or OUs. */
  readonly assign?: List<RuleOf<"assign">>;
  /** Values for tags that nothing else fills. A tag that holds its default counts as unset. */
  readonly defaults?: Pairs | readonly RuleOf<"defaults">[];
  /** Corrects the spelling of values, old and new. */
  readonly sanity?: List<SanityInput>;
  /** Patterns for the names of tags to remove. */
  readonly remove?: List<string | RuleOf<"remove">>;
  /** Patterns for the names of tags that are never added, changed or removed. */
  readonly protect?: List<string>;
  /** The organization's tag policy: `effective` to ask AWS for it, or a file. */
  readonly organization_policy?: string;
  /** The same as `organization_policy`. Give only one of the two. */
  readonly organizationPolicy?: string;
  /** Resources to leave alone. All the fields of one entry must match. */
  readonly exclude?: List<RuleOf<"exclude">>;
  /** Where infrastructure code records what it declares. */
  readonly iac?: RuleOf<"iac"> & { readonly ignoredKeys?: List<string> };
  /** Cases that `tag-policy check` runs. */
  readonly examples?: List<ExampleInput>;
}
