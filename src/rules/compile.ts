import { appliesTo } from "../mapping/overlap";
import type { Mapping } from "../mapping/types";
import { compareText } from "../tags";
import { distinct } from "../words";
import { evaluate } from "./evaluate";
import { compileExclusions } from "./exclusions";
import { compileProgram, numbered, spellerFor } from "./program";
import type { Rules, Sources } from "./types";

/** A tag that depends on a source which is not among `sources` is left alone. */
export function compileRules(mapping: Mapping, sources: Sources = {}): Rules {
  const program = compileProgram(mapping, sources);
  const { rules } = program;
  const inherit = numbered("inherit", program.mapping.inherit);
  const insisting = new Set(rules.flatMap(({ id, insist }) => (insist ? [id] : [])));
  const protects = (key: string): boolean => program.factsOf(key).protectedBy !== undefined;
  const corrected = [
    ...program.mapping.sanity.map((rule) => rule.tag_name),
    ...(sources.policy?.tags ?? []).filter((it) => !it.anyCase).map(({ key }) => key),
  ];
  return {
    mapping,
    sources,
    ...compileExclusions(mapping, sources),
    managedTags: distinct([...program.destinations, ...corrected])
      .filter((key) => !protects(key))
      .sort(compareText),
    defaults: program.defaults,
    ruleIds: distinct(rules.map(({ id }) => id)),
    inheritRules: (where) => inherit.filter((rule) => appliesTo(rule, where)),
    protects,
    isReal: program.isReal,
    corrected: (key, value, where) =>
      spellerFor(program.factsOf(key), where)?.spell(value).value ?? value,
    insists: ({ rule, respelt }) => insisting.has(rule) || insisting.has(respelt?.rule ?? rule),
    evaluate: (subject) => evaluate(program, subject),
  };
}
