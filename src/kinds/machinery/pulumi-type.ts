/**
 * The input of a Pulumi resource that a fact comes from: `name` if AWS or the provider picks a value
 * where none is given, `name?` if there is then none, and `null` if the fact is always absent.
 */
export type FactSource =
  | string
  | null
  /** AWS gives it back in another spelling. */
  | { readonly input: string; readonly respell: (text: string) => string }
  /** Like `input?`, but a value may come from elsewhere when the input `unless` passes `test`. */
  | { readonly input: string; readonly unless: string; readonly test: (value: unknown) => boolean };

/** How a resource of @pulumi/aws will look to its kind. What is left out is known only later. */
export interface PulumiType {
  /** Also the source of the key element that is the id. */
  readonly id?: FactSource;
  readonly [keyElement: Capitalize<string>]: FactSource;
  /** Only if its id starts so, or never. Default: whenever its kind has parents. */
  readonly mayHaveParent?: { readonly idPrefix: string } | false;
  /** Tags that AWS adds, which rules can read. `undefined` is a value that AWS picks. */
  readonly ownTags?: Readonly<Record<string, string | undefined>>;
  /** What the kind's limits need to know, from one input. */
  readonly details?: readonly [input: string, of: (value: unknown) => Record<string, string>];
  /** Inputs that bring tags from elsewhere, which a declared tag would replace unseen. */
  readonly copiesTagsWith?: readonly string[];
  /** Its `tags` are a list, not a map. */
  readonly tagList?: true;
}

export function lowerCase(input: string, prefix = ""): FactSource {
  return { input, respell: (text) => prefix + text.toLowerCase() };
}
