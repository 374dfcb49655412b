import type { Mapping } from "../../mapping/types";
import { compileProgram } from "../program";
import { deadRules } from "./dead-rules";
import type { Finding, LintOptions } from "./finding";
import { guardedKeys } from "./guarded";
import { doubtfulPatterns } from "./patterns";
import { doubtfulValues } from "./values";

const LEVELS = ["error", "warning", "notice"] as const;

/** What is valid in a mapping, yet unlikely to do what was meant. The gravest come first. */
export function lintMapping(mapping: Mapping, options: LintOptions): Finding[] {
  const program = compileProgram(mapping);
  const findings = [
    ...deadRules(mapping),
    ...doubtfulValues(program, options),
    ...guardedKeys(mapping, program, options),
    ...doubtfulPatterns(mapping),
    ...emptyExamples(mapping),
  ];
  return LEVELS.flatMap((level) => findings.filter((finding) => finding.level === level));
}

function emptyExamples(mapping: Mapping): Finding[] {
  return mapping.examples.flatMap(({ expected, absent = [] }, index): Finding[] => {
    if (expected.length + absent.length > 0) return [];
    const message = 'the example cannot fail. Give it "expected" or "absent".';
    return [{ level: "warning", path: `examples[${String(index)}]`, message }];
  });
}
