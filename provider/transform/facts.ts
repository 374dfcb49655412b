/** Stands for any text that exists only once the resource does. No tag can hold it. */
export const LATER = "\u0000known later\u0000";

export type Inputs = Readonly<Record<string, unknown>>;

/** Something that the policy will learn from AWS, as far as a resource's inputs predict it. */
export interface Fact<Value = string | undefined> {
  /** The inputs that it needs. Tags wait for these, and for no others. */
  readonly reads: readonly string[];
  of(inputs: Inputs): Value;
}

export const ASSIGNED: Fact<string> = { reads: [], of: () => LATER };
export const NONE: Fact = { reads: [], of: () => undefined };

/** An input for which AWS or the provider picks a value if none is given. */
export function given(name: string): Fact<string> {
  return { reads: [name], of: (inputs) => textOf(inputs[name]) ?? LATER };
}

/** An input that the resource simply lacks if it is not given. */
export function optional(name: string): Fact {
  return { reads: [name], of: (inputs) => textOf(inputs[name]) };
}

/** An input that may come from somewhere else when `isSupplied` holds for the input `other`. */
export function optionalUnless(
  name: string,
  other: string,
  isSupplied: (value: unknown) => boolean,
): Fact {
  return {
    reads: [name, other],
    of: (inputs) => textOf(inputs[name]) ?? (isSupplied(inputs[other]) ? LATER : undefined),
  };
}

/** A given input in the spelling that AWS gives back. */
export function respelt(name: string, respell: (text: string) => string): Fact<string> {
  return {
    reads: [name],
    of(inputs) {
      const text = textOf(inputs[name]);
      return text === undefined ? LATER : respell(text);
    },
  };
}

function textOf(value: unknown): string | undefined {
  if (typeof value === "number") return String(value);
  return typeof value === "string" && value !== "" ? value : undefined;
}
