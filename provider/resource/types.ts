import type * as pulumi from "@pulumi/pulumi";
import type { MappingInput } from "../../src/mapping/types";
import type { OptionsOf } from "../../src/options";

export type { AccountChoice as TagPolicyAws } from "../../src/options";

/** `T`, where the whole or any part may be an Output or a Promise. */
type DeepInput<T> = pulumi.Input<Parts<T>>;
type Parts<T> = T extends object ? { readonly [Key in keyof T]: DeepInput<T[Key]> } : T;

type AsInputs<T> = { readonly [Name in keyof T]: DeepInput<T[Name]> };

export interface TagPolicyArgs extends AsInputs<OptionsOf<"TagPolicy">> {
  /** The rules: inline, or from `readMapping`. It may hold Outputs, but no secret. */
  readonly mapping: DeepInput<MappingInput>;
}
