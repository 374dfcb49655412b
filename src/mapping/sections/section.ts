import type * as z from "zod";
import type { Data, Fields } from "../fields";
import type { Row } from "../table";
import type { SavedSources, Sources, Subject } from "./sources";

/** One section of a mapping. All that the rest of the product knows of it is derived from this. */
export interface Section<Schema extends z.ZodType = z.ZodType, Value = NonNullable<Data<Schema>>> {
  schema(fields: Fields): Schema;
  /** Called for each entry of a list, or for the section's one value. */
  rule?(entry: Entry<Value>, context: RuleContext<Entry<Value>>): Behaviour;
  /** What a run fetches from AWS for a section that has no rules. */
  fetches?(value: Value): readonly Fetch[];
  /** What a saved plan keeps of the section's sources, given the rows that its changes used. */
  save?(value: Value, sources: Sources, used: readonly UsedRow[]): SavedSources;
  restore?(value: Value, saved: SavedSources): Sources;
}

export function defineSection<Schema extends z.ZodType>(section: Section<Schema>): Section<Schema> {
  return section;
}

export type Entry<Value> = Value extends readonly (infer Item)[] ? Item : Value;

export interface RuleContext<Item> {
  /** Such as `lookup[1]`. */
  readonly path: string;
  readonly index: number;
  readonly entries: readonly Item[];
  readonly sources: Sources;
}

/** What one rule does. Its step in a pass is `matches` or `answer`, unless it is a fixed stage. */
export interface Behaviour {
  /** What plans call it. Default: its path. */
  readonly id?: string;
  /** A sentence for reports: words, and lists of texts that are shown as code. */
  readonly meaning: readonly (string | readonly string[])[];
  /** `at` continues the rule's path. Without `value`, the resource or a source decides the value. */
  readonly writes?: readonly {
    readonly at: string;
    readonly key: string;
    readonly value?: string;
  }[];
  /** The exact names of the tags that it reads. */
  readonly reads?: readonly string[];
  /** A pattern for the names of the tags that it removes. */
  readonly removes?: string;
  /** What a run fetches from AWS for it. */
  readonly fetches?: readonly Fetch[];
  /** Whether a plan counts the values that are set and differ from this rule's answer. */
  readonly reportsDifferences?: boolean;
  readonly matches?: readonly Match[];
  /** Called once every tag in `reads` is set. `undefined`: the rule has nothing to say. */
  readonly answer?: (subject: Subject, read: readonly ReadTag[]) => Answer | undefined;
}

export interface Fetch {
  readonly actions: readonly string[];
}

/** A pattern that fills the rule's tags when it matches. A tag's value is that of `reads`. */
export interface Match {
  readonly on: "tag name" | "tag value" | "key element";
  readonly pattern: string;
  /** Patterns that stop it: for the same value, or for any of the resource's key elements. */
  readonly unless?: readonly string[];
  readonly copy?: { readonly destination: string; readonly move: boolean };
  /** `valueFrom` takes the text that was read. It gives nothing if a template comes out empty. */
  readonly fills: readonly {
    readonly key: string;
    readonly valueFrom: (text: string) => string | undefined;
  }[];
}

export interface ReadTag {
  readonly value: string;
  readonly speller?: {
    readonly id: string;
    readonly spell: (value: string) => { readonly value: string; readonly byOtherwise?: true };
  };
}

/** An offer for each of `writes`, or a problem that leaves those tags alone until a later run. */
export type Answer =
  | { readonly offers: readonly Offer[]; readonly used?: UsedRow }
  | { readonly problem: string; readonly isLasting?: true };

/** A value, or why there is none. `copied`: the value is another resource's tag. */
export type Offer =
  | { readonly value: string; readonly source?: string; readonly copied?: true }
  | { readonly none: string };

export interface UsedRow {
  /** The rule's index in its section. */
  readonly index: number;
  readonly key: string;
  readonly row: Row;
}

export function writesOf(
  field: string,
  tags: readonly { readonly name: string; readonly value?: string }[],
): Behaviour["writes"] {
  return tags.map(({ name, value }, at) => ({ at: `.${field}[${String(at)}]`, key: name, value }));
}
