import { PARENT_WORDS } from "../../mapping/fields";
import { quoted } from "../../mapping/problems";
import type { Mapping } from "../../mapping/types";
import { compileProgram, numbered } from "../program";
import { deadRules } from "./dead-rules";
import type { Finding, LintOptions } from "./finding";
import { guardedKeys } from "./guarded";
import { doubtfulPatterns } from "./patterns";
import { policyComparer, unfilledRequired } from "./policy";
import { doubtfulCells } from "./tables";
import { doubtsAbout } from "./values";
import { kindsOf, type Written, writtenBy } from "./written";

const LEVELS = ["error", "warning", "notice"] as const;

/** What is valid in a mapping, yet unlikely to do what was meant. The gravest come first. */
export function lintMapping(mapping: Mapping, options: LintOptions): Finding[] {
  const { policy, tables } = options;
  const program = compileProgram(mapping);
  const written = writtenBy(program);
  const compare = policy && policyComparer(mapping, policy, options);
  const test = (tag: Written): Finding[] => [
    ...doubtsAbout(program, tag, options),
    ...(compare?.(tag) ?? []),
  ];
  const findings = [
    ...deadRules(mapping),
    ...written.flatMap(test),
    ...doubtfulCells(mapping, tables, test),
    ...guardedKeys(program, written),
    ...(policy ? unfilledRequired(written, policy, options) : []),
    ...strangeParents(mapping, options),
    ...withoutKeyElements(mapping, options),
    ...doubtfulPatterns(mapping),
    ...emptyExamples(mapping),
  ];
  return LEVELS.flatMap((level) => findings.filter((finding) => finding.level === level));
}

function strangeParents(mapping: Mapping, options: LintOptions): Finding[] {
  const { parentKindsOf } = options;
  return numbered("inherit", mapping.inherit).flatMap(({ id, from = [], kinds = ["*"] }) => {
    if (!parentKindsOf || from.length === 0) return [];
    const parents = kindsOf({ kinds }, options).flatMap(parentKindsOf);
    return from
      .filter((kind) => !parents.includes(kind) && !PARENT_WORDS.includes(kind))
      .map((kind): Finding => {
        const message = `none of the rule's kinds has a parent of the kind ${quoted(kind)}.`;
        return { level: "warning", path: `${id}.from`, message };
      });
  });
}

function withoutKeyElements(mapping: Mapping, options: LintOptions): Finding[] {
  const { hasKeyElements } = options;
  if (!hasKeyElements) return [];
  return numbered("keys", mapping.keys).flatMap(
    ({ id, pattern, destination, kinds = [] }): Finding[] => {
      const nameless = kinds.filter(
        (it) => !kindsOf({ kinds: [it] }, options).some(hasKeyElements),
      );
      const isCatchAll = /^\^?\.[*+]\$?$/.test(pattern) && destination.every((it) => !it.template);
      if (nameless.length === 0 && !isCatchAll) return [];
      const problem =
        nameless.length > 0
          ? `can never apply to ${nameless.join(", ")}, whose resources have no key elements`
          : `${quoted(pattern)} skips every resource that has no key element, such as an unnamed volume`;
      const message = `${problem}. To tag every resource in a scope, use assign.`;
      return [{ level: "warning", path: id, message }];
    },
  );
}

function emptyExamples(mapping: Mapping): Finding[] {
  return mapping.examples.flatMap(({ expected, absent = [] }, index): Finding[] => {
    if (expected.length + absent.length > 0) return [];
    const message = 'the example cannot fail. Give it "expected" or "absent".';
    return [{ level: "warning", path: `examples[${String(index)}]`, message }];
  });
}
