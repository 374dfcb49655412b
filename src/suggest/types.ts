import type { Mapping } from "../mapping/types";

/** A tag name or value, and how many resources use it. */
export interface Usage {
  readonly text: string;
  readonly count: number;
}

export interface Variant extends Usage {
  readonly reason: "case" | "separators" | "abbreviation" | "synonym" | "typo";
}

/** Spellings that mean the same. `text` is the canonical one. */
export interface Group extends Usage {
  readonly variants: readonly Variant[];
}

/** Two spellings that may or may not mean the same. */
export interface Doubt {
  /** The tag whose values they are. Absent if they are tag names. */
  readonly key?: string;
  readonly spelling: Usage;
  readonly resembles: Usage;
  readonly reason: string;
}

/** A part of a name that predicts a tag's value. */
export interface Prediction {
  readonly fragment: string;
  readonly value: string;
  /** Resources with the fragment and this value. */
  readonly support: number;
  /** Their share of those that have the fragment and the tag. */
  readonly confidence: number;
  /** Resources with the fragment and without the tag. */
  readonly fills: number;
}

/** One thing to add to the mapping for the tag `key`, with its evidence. */
export type Addition = { readonly key: string } & (
  | ({ readonly section: "copy_tags" | "sanity" } & Group)
  | ({ readonly section: "keys" } & Prediction)
);

export type PlacedAddition = Addition & {
  /** Where it stands in the mapping, such as `["sanity", 0, "remap", 2]`. */
  readonly path: readonly (string | number)[];
};

/** A rule that the evidence supports and that could still write a wrong value. */
export interface Withheld {
  readonly addition: Addition;
  readonly reason: string;
}

export interface Suggestion {
  readonly mapping: Mapping;
  /** The tags that were looked at. */
  readonly tags: readonly string[];
  readonly additions: readonly PlacedAddition[];
  readonly doubts: readonly Doubt[];
  readonly withheld: readonly Withheld[];
}
