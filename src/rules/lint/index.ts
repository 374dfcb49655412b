import type { Mapping } from "../../mapping/types";
import { deadRules } from "./dead-rules";
import type { Finding, LintOptions } from "./finding";
import { doubtfulPatterns } from "./patterns";
import { doubtfulValues } from "./values";

const LEVELS = ["error", "warning", "notice"] as const;

/** What is valid in a mapping, yet unlikely to do what was meant. The gravest come first. */
export function lintMapping(mapping: Mapping, options: LintOptions): Finding[] {
  const findings = [
    ...deadRules(mapping),
    ...doubtfulValues(mapping, options),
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
