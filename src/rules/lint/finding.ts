export interface Finding {
  /** `error`: it cannot work. `warning`: surely not what was meant. `notice`: perhaps not. */
  readonly level: "error" | "warning" | "notice";
  /** Such as `keys[3].destination[0]`. */
  readonly path: string;
  readonly message: string;
}

export interface LintOptions {
  /** The kinds to test a rule against when it names none. */
  readonly kinds: readonly string[];
  /** Why AWS would refuse this tag on this kind, if it would. */
  readonly refusal: (kind: string, key: string, value: string) => string | undefined;
}
