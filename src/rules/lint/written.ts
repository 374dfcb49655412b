import { fitsKind, limitsOf } from "../../mapping/overlap";
import type { Limited, Mapping } from "../../mapping/types";
import { distinct } from "../../words";
import { numbered, type Program, spellerFor } from "../program";
import type { Speller } from "../sanity";
import type { LintOptions } from "./finding";

/** A tag that the mapping can write. Without `value`, the resource or a table decides the value. */
export interface Written extends Limited {
  readonly path: string;
  readonly key: string;
  readonly value?: string;
}

export function writtenBy(mapping: Mapping): Written[] {
  const tag = (rule: Limited, path: string, key: string, value?: string): Written => {
    return { ...limitsOf(rule), path, key, value };
  };
  const { creator } = mapping;
  return [
    ...numbered("copy_tags", mapping.copy_tags).map((rule) =>
      tag(rule, `${rule.id}.destination`, rule.destination),
    ),
    ...[...numbered("tags", mapping.tags), ...numbered("keys", mapping.keys)].flatMap((rule) =>
      numbered(`${rule.id}.destination`, rule.destination).map(({ id, name, value }) =>
        tag(rule, id, name, value),
      ),
    ),
    ...numbered("inherit", mapping.inherit).map((rule) => tag(rule, rule.id, rule.name)),
    ...(creator ? [tag(creator, "creator.tag", creator.tag)] : []),
    ...numbered("lookup", mapping.lookup ?? []).flatMap((rule) =>
      numbered(`${rule.id}.fill`, rule.fill).map(({ id, name }) => tag(rule, id, name)),
    ),
    ...numbered("defaults", mapping.defaults).map(({ id, name, value }) =>
      tag({}, id, name, value),
    ),
    ...numbered("sanity", mapping.sanity).flatMap((rule) => [
      // A canonical value without patterns is accepted, but never written.
      ...numbered(`${rule.id}.remap`, rule.remap)
        .filter(({ patterns }) => patterns.length > 0)
        .map(({ id, value }) => tag(rule, id, rule.tag_name, value)),
      ...(rule.otherwise === undefined
        ? []
        : [tag(rule, `${rule.id}.otherwise`, rule.tag_name, rule.otherwise)]),
    ]),
  ];
}

/** The kinds to test a rule against, with its globs written out. */
export function kindsOf({ kinds }: Limited, options: LintOptions): readonly string[] {
  const known = options.knownKinds ?? options.kinds;
  const named = kinds?.flatMap((glob) =>
    glob.includes("*") ? known.filter((kind) => fitsKind(glob, kind)) : [glob],
  );
  return named ? distinct(named) : options.kinds;
}

/** For a rule in several accounts or regions, the first stands for all. */
export function spellerOn(program: Program, tag: Written, kind: string): Speller | undefined {
  const where = { kind, account: tag.accounts?.[0], region: tag.regions?.[0] };
  return spellerFor(program.factsOf(tag.key), where);
}

export function speltFor(program: Program, tag: Written, kind: string): string | undefined {
  if (tag.value === undefined) return undefined;
  return spellerOn(program, tag, kind)?.spell(tag.value).value ?? tag.value;
}
