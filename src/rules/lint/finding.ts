import type { OrganizationPolicy } from "../../mapping/organization-policy";
import type { Sources } from "../types";

export interface Finding {
  /** `error`: it cannot work. `warning`: surely not what was meant. `notice`: perhaps not. */
  readonly level: "error" | "warning" | "notice";
  /** Such as `keys[3].destination[0]`. */
  readonly path: string;
  readonly message: string;
  /** The rule spells out a key that other software owns. */
  readonly ofOwnedKey?: true;
}

export interface LintOptions {
  /** The kinds to test a rule against when it names none. */
  readonly kinds: readonly string[];
  /** The kinds that a rule's globs can stand for. Default: `kinds`. */
  readonly knownKinds?: readonly string[];
  /** The tables of the mapping's files, to test their values too. */
  readonly tables?: Sources["tables"];
  /** Those that are followed unasked, and the others. */
  readonly parentKindsOf?: (kind: string) => readonly string[];
  readonly hasKeyElements?: (kind: string) => boolean;
  /** A tag policy to compare the mapping with. */
  readonly policy?: OrganizationPolicy;
  /** A kind's name in tag policies. */
  readonly resourceTypeOf?: (kind: string) => string | undefined;
  /** Why AWS would refuse this tag on this kind, if it would. */
  readonly refusal: (kind: string, key: string, value: string) => string | undefined;
}
