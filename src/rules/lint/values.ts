import { quoted } from "../../mapping/problems";
import type { Limited, Mapping } from "../../mapping/types";
import { someOf } from "../../words";
import { compileProgram, numbered, type Program, spellerFor } from "../program";
import type { Finding, LintOptions } from "./finding";

/** A tag that the mapping can write. Without `value`, the resource decides the value. */
interface Written extends Limited {
  readonly path: string;
  readonly key: string;
  readonly value?: string;
}

/** Stands in for a value that is not known yet, so that the key alone is tested. */
const HARMLESS_VALUE = "a";
const MAX_NAMED_KINDS = 5;

/** Values that `sanity` does not know, and tags that AWS would refuse. */
export function doubtfulValues(mapping: Mapping, options: LintOptions): Finding[] {
  const program = compileProgram(mapping);
  return writtenBy(mapping).flatMap((tag) => {
    const kinds = tag.kinds ?? options.kinds;
    return [
      ...unknownToSanity(program, tag, kinds),
      ...refused(program, tag, kinds, options.refusal),
      ...unfilledTemplate(tag),
      ...straySpace(tag),
    ];
  });
}

function unknownToSanity(
  program: Program,
  { path, key, value }: Written,
  kinds: readonly string[],
): Finding[] {
  if (value === undefined || path.startsWith("sanity")) return [];
  for (const kind of kinds) {
    const speller = spellerFor(program.factsOf(key), kind);
    if (!speller) continue;
    const spelling = speller.spell(value);
    if (spelling.byOtherwise ? spelling.value === value : spelling.known) continue;
    const fate = spelling.known ? `, and replaces it with ${quoted(spelling.value)}` : "";
    const message =
      `${speller.id} does not know the ${quoted(key)} value ${quoted(value)}${fate}. ` +
      "Correct the value, or add it to remap.";
    return [{ level: "warning", path, message }];
  }
  return [];
}

function refused(
  program: Program,
  { path, key, value }: Written,
  kinds: readonly string[],
  refusal: LintOptions["refusal"],
): Finding[] {
  const refusals = kinds.flatMap((kind) => {
    const speller = spellerFor(program.factsOf(key), kind);
    const final = value === undefined ? undefined : (speller?.spell(value).value ?? value);
    const reason = refusal(kind, key, final ?? HARMLESS_VALUE);
    return reason === undefined ? [] : [{ kind, final, reason }];
  });
  const [first] = refusals;
  if (!first) return [];
  const everywhere = refusals.length === kinds.length;
  const tag = quoted(key) + (first.final === undefined ? "" : ` = ${quoted(first.final)}`);
  const where = everywhere ? "" : ` on ${listOf(refusals.map(({ kind }) => kind))}`;
  const message = `AWS would refuse the tag ${tag}${where}: ${first.reason}.`;
  return [{ level: everywhere ? "error" : "warning", path, message }];
}

function listOf(kinds: readonly string[]): string {
  return someOf(kinds, MAX_NAMED_KINDS);
}

function unfilledTemplate({ path, value }: Written): Finding[] {
  if (!path.includes(".destination[") || !value?.includes("${")) return [];
  const message = '"value" is taken literally. To fill in groups, write "template" in its place.';
  return [{ level: "warning", path, message }];
}

function straySpace({ path, key, value = "" }: Written): Finding[] {
  const padded = [key, value].find((text) => text !== text.trim());
  if (padded === undefined) return [];
  const message = `${quoted(padded)} starts or ends with a space, which would be part of the tag.`;
  return [{ level: "warning", path, message }];
}

function writtenBy(mapping: Mapping): Written[] {
  return [
    ...numbered("copy_tags", mapping.copy_tags).map(({ id, destination: key, kinds }) => {
      return { path: `${id}.destination`, key, kinds };
    }),
    ...[...numbered("tags", mapping.tags), ...numbered("keys", mapping.keys)].flatMap((rule) =>
      numbered(`${rule.id}.destination`, rule.destination).map(({ id, name, value }) => {
        return { path: id, key: name, value, kinds: rule.kinds };
      }),
    ),
    ...numbered("inherit", mapping.inherit).map(({ id, name, kinds }) => {
      return { path: id, key: name, kinds };
    }),
    ...numbered("defaults", mapping.defaults).map(({ id, name, value }) => {
      return { path: id, key: name, value };
    }),
    ...numbered("sanity", mapping.sanity).flatMap(({ id, tag_name: key, kinds, ...entry }) => [
      // A canonical value without patterns is accepted, but never written.
      ...numbered(`${id}.remap`, entry.remap)
        .filter(({ patterns }) => patterns.length > 0)
        .map(({ id: path, value }) => ({ path, key, value, kinds })),
      ...(entry.otherwise === undefined
        ? []
        : [{ path: `${id}.otherwise`, key, value: entry.otherwise, kinds }]),
    ]),
  ];
}
