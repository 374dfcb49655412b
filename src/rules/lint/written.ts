import { type Limited, limitsOf, ouPaths } from "../../mapping/overlap";
import { matchesGlob } from "../../tags";
import { distinct } from "../../words";
import { type Program, spellerFor } from "../program";
import type { Speller } from "../sanity";
import type { LintOptions } from "./finding";

/** A tag that the mapping can write. Without `value`, the resource or a table decides the value. */
export interface Written extends Limited {
  readonly path: string;
  readonly key: string;
  readonly value?: string;
  /** Whether the rule can replace a value that is set. */
  readonly replaces?: boolean;
}

export function writtenBy({ rules }: Program): Written[] {
  return rules.flatMap((rule) =>
    rule.writes.map(({ at, ...tag }) => ({
      ...limitsOf(rule),
      path: rule.path + at,
      replaces: rule.overwrite === true || rule.section === "sanity",
      ...tag,
    })),
  );
}

/** The kinds to test a rule against, with its globs written out. */
export function kindsOf({ kinds }: Limited, options: LintOptions): readonly string[] {
  const known = options.knownKinds ?? options.kinds;
  const named = kinds?.flatMap((glob) =>
    glob.includes("*") ? known.filter((kind) => matchesGlob(glob, kind)) : [glob],
  );
  return named ? distinct(named) : options.kinds;
}

/** For a rule in several accounts or regions, the first stands for all. */
export function spellerOn(program: Program, tag: Written, kind: string): Speller | undefined {
  const where = {
    kind,
    account: tag.accounts?.[0],
    region: tag.regions?.[0],
    ous: ouPaths(tag.ous?.[0]),
  };
  return spellerFor(program.factsOf(tag.key), where);
}

export function speltFor(program: Program, tag: Written, kind: string): string | undefined {
  if (tag.value === undefined) return undefined;
  return spellerOn(program, tag, kind)?.spell(tag.value).value ?? tag.value;
}
