import { digestOf } from "./digest";

/** The input that carries them. Pulumi hides it from diffs, and `check` keeps it out of state. */
export const FACTS_KEY = "__program";

/** A copy of the mapping, sent only if `ignoreChanges` names the mapping or a part of it. */
export const HELD_MAPPING_KEY = "__mapping";

/** What the program's process can see and the provider's cannot. */
export interface ProgramFacts {
  readonly urn: string;
  readonly preview: boolean;
  /** The stack's `aws:` keys, which a provider cannot list. */
  readonly configKeys: readonly string[];
  /** Of those keys' values, to prove that the same ones reached the provider. */
  readonly configDigest: string;
  /** A provider gets secrets as plain text. */
  readonly secretMapping: boolean;
  readonly explicitProvider: boolean;
  /** Whether `pulumi:disable-default-providers` covers `aws`. */
  readonly disablesDefaultProvider?: boolean;
  /** In a preview, whether `dependsOn` leads to a resource that does not exist yet. */
  readonly waitsForNew: boolean;
}

export type ConfigFacts = Pick<ProgramFacts, "configKeys" | "configDigest">;

export function configFacts(config: Readonly<Record<string, string | undefined>>): ConfigFacts {
  const entries = Object.entries(config).filter(([key]) => key.startsWith("aws:"));
  return {
    configKeys: entries.map(([key]) => key),
    configDigest: digestOf(Object.fromEntries(entries)),
  };
}
