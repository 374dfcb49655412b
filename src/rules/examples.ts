import type { Example, Mapping } from "../mapping/types";
import { explainer } from "./explain";
import { policyKey } from "./organization-policy";
import type { Sources, Subject } from "./types";

export interface ExampleResult {
  /** Such as `examples[0]`. */
  readonly path: string;
  readonly name?: string;
  readonly excludedBy?: string;
  /** Empty if the example passed. */
  readonly mismatches: readonly Mismatch[];
}

/** `null` stands for a tag that is absent. */
export interface Mismatch {
  readonly key: string;
  readonly expected: string | null;
  readonly actual: string | null;
  /** The rule behind the actual value, if it is not the resource's own. */
  readonly rule?: string;
}

export function runExamples(mapping: Mapping, sources?: Sources): ExampleResult[] {
  const explain = explainer(mapping, sources);
  return mapping.examples.map((example, index) => {
    const { excludedBy, tags } = explain(subjectOf(example, sources));
    const wanted = [
      ...example.expected,
      ...(example.absent ?? []).map((name) => ({ name, value: null })),
    ];
    const mismatches = wanted.flatMap(({ name: key, value: expected }): Mismatch[] => {
      const tag = tags.find((candidate) => candidate.key === key);
      const actual = tag?.newValue ?? null;
      if (actual === expected) return [];
      return [{ key, expected, actual, ...(tag?.change && { rule: tag.change.rule }) }];
    });
    return {
      path: `examples[${String(index)}]`,
      ...(example.name !== undefined && { name: example.name }),
      ...(excludedBy !== undefined && { excludedBy }),
      mismatches,
    };
  });
}

function subjectOf(example: Example, sources?: Sources): Subject {
  return {
    kind: example.kind,
    id: example.id ?? example.key_elements[0] ?? "",
    arn: example.arn,
    account: example.account,
    region: example.region,
    creator: example.creator ? { name: example.creator } : { unknown: "the example names none" },
    keyElements: example.key_elements,
    tags: new Map(example.tags.map(({ name, value }) => [name, value])),
    inherited: example.parent_tags?.map(({ name, value }) => ({
      key: policyKey(sources?.policy, name),
      value,
      parent: "parent_tags",
    })),
  };
}
