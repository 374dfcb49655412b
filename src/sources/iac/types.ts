import type { ResourceRef } from "../../resources";

export type StateTool = "terraform" | "pulumi";

/** A tag without a value is one whose value is a secret, or an unresolved function. */
export type DeclaredTag = readonly [key: string, value?: string];

/** What code says about one resource's tags. Nothing else is kept of a state or a template. */
export interface Declaration {
  readonly address: string;
  readonly source?: string;
  /** The argument or property that holds its tags. */
  readonly field: string;
  readonly form?: "list" | "value";
  readonly own: readonly DeclaredTag[];
  /** What it gets from default tags or from its stack. Unset if those do not reach it. */
  readonly shared?: readonly DeclaredTag[];
  /** Set if it may declare further keys, which cannot be read. */
  readonly partial?: true;
  /** Set if the tool removes the keys that it does not declare. */
  readonly exclusive?: true;
  /** Globs for the keys that it ignores. */
  readonly ignores?: readonly string[];
  /** Set if it does not declare the resource itself: it owns one tag, or is the volume's instance. */
  readonly indirect?: "one tag" | "block device";
  readonly replaces?: true;
}

/** How an entry of a state names its resource. */
export interface Identity {
  readonly arn?: string;
  readonly ids: readonly string[];
  /** The entry's type or, if it tags a resource of another type, that resource's service. */
  readonly type?: string;
  readonly service?: string;
  /** Where it may be. Empty if the state does not tell. */
  readonly accounts: readonly string[];
  readonly regions: readonly string[];
}

export type StateEntry = readonly [Identity, Declaration];

/** A state or a stack. */
export interface Owner {
  readonly tool: StateTool | "cloudformation";
  readonly name: string;
  readonly region?: string;
  readonly root?: string;
  /** How many taggable resources it declares. */
  readonly declared: number;
}

/** A resource of the inventory, with a piece of code that declares it. */
export interface Declared {
  readonly resource: ResourceRef;
  readonly owner: Owner;
  readonly declaration: Declaration;
}

/** What to make of one tool's files. */
export interface StateFormat {
  /** Such as `Terraform state`. */
  readonly what: string;
  /** The paths at which a file can only be a state. */
  readonly paths: RegExp;
  /** Finds a state by the start of its text, where the whole cannot be parsed. */
  readonly marks: RegExp;
  /** Undefined if the document is no state of this tool. Throws `Unreadable`. */
  entriesOf(document: Readonly<Record<string, unknown>>): StateEntry[] | undefined;
}
