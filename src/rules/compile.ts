import { appliesTo } from "../mapping/overlap";
import type { Mapping } from "../mapping/types";
import { compareText } from "../tags";
import { distinct } from "../words";
import { evaluate } from "./evaluate";
import { compileExclusions } from "./exclusions";
import { POLICY_RULE } from "./organization-policy";
import { compileProgram, defaultId, rulesOf } from "./program";
import type { Rules, Sources } from "./types";

/** A tag that depends on a source which is not among `sources` is left alone. */
export function compileRules(mapping: Mapping, sources: Sources = {}): Rules {
  const program = compileProgram(mapping, sources);
  const rules = rulesOf(mapping);
  const ids = rules.map(({ id }) => id);
  const isLate = (id: string): boolean => /^(sanity|remove)\[/.test(id);
  const insisting = new Set(rules.flatMap(({ id, insist }) => (insist ? [id] : [])));
  const protects = (key: string): boolean => program.factsOf(key).protectedBy !== undefined;
  const corrected = [
    ...program.mapping.sanity.map((rule) => rule.tag_name),
    ...(sources.policy?.tags ?? []).filter((it) => !it.anyCase).map(({ key }) => key),
  ];
  return {
    mapping,
    sources,
    ...compileExclusions(mapping.exclude, sources),
    managedTags: distinct([...program.destinations, ...corrected])
      .filter((key) => !protects(key))
      .sort(compareText),
    defaults: program.defaults,
    ruleIds: [
      ...ids.filter((id) => !isLate(id)),
      ...Array.from(program.defaults.keys(), defaultId),
      ...ids.filter(isLate),
      ...(mapping.organization_policy === undefined ? [] : [POLICY_RULE]),
    ],
    inheritRules: (where) => program.inherit.filter((rule) => appliesTo(rule, where)),
    protects,
    insists: ({ rule, respelt }) => insisting.has(rule) || insisting.has(respelt?.rule ?? rule),
    evaluate: (subject) => evaluate(program, subject),
  };
}
