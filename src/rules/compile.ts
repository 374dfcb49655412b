import { appliesTo } from "../mapping/overlap";
import type { Mapping } from "../mapping/types";
import { compareText } from "../tags";
import { evaluate } from "./evaluate";
import { compileExclusions } from "./exclusions";
import { compileProgram, defaultId, numbered, rulesOf, type SECTIONS } from "./program";
import type { Rules } from "./types";

export function compileRules(mapping: Mapping): Rules {
  const program = compileProgram(mapping);
  const corrected = mapping.sanity.map((rule) => rule.tag_name);
  const idsOf = (section: (typeof SECTIONS)[number]): string[] =>
    numbered<object>(section, mapping[section] ?? []).map(({ id }) => id);
  const insisting = new Set(rulesOf(mapping).flatMap(({ id, insist }) => (insist ? [id] : [])));
  return {
    mapping,
    ...compileExclusions(mapping.exclude),
    managedTags: [...new Set([...program.destinations, ...corrected])].sort(compareText),
    defaults: program.defaults,
    ruleIds: [
      ...(["copy_tags", "tags", "keys", "inherit"] as const).flatMap(idsOf),
      ...mapping.defaults.map(({ name }) => defaultId(name)),
      ...(["sanity", "remove"] as const).flatMap(idsOf),
    ],
    inheritedTags: (kind) => [
      ...new Set(mapping.inherit.filter((rule) => appliesTo(rule, kind)).map(({ name }) => name)),
    ],
    insists: ({ rule, respelt }) => insisting.has(rule) || insisting.has(respelt?.rule ?? rule),
    evaluate: (subject) => evaluate(program, subject),
  };
}
