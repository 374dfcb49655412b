import { appliesTo, ouPaths } from "../mapping/overlap";
import type { Membership } from "../mapping/sections/sources";
import type { Example, Mapping } from "../mapping/types";
import { explainer } from "./explain";
import { policyKey } from "./organization-policy";
import { numbered } from "./program";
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
  const explain = explainer(mapping, { ...sources, membership: membershipOf({}) });
  return mapping.examples.map((example, index) => {
    // The account's tags are part of the compiled rules, so such an example needs its own.
    const own =
      example.account_tags && explainer(mapping, { ...sources, membership: membershipOf(example) });
    const { excludedBy, tags } = (own ?? explain)(subjectOf(example, mapping, sources));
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

/** A resource that is only described, by an example or by the flags of `explain`. */
export function subjectOf(
  example: Omit<Example, "expected">,
  mapping: Mapping,
  sources: Sources = {},
): Subject {
  const where = {
    kind: example.kind,
    account: example.account,
    region: example.region,
    ous: ouPaths(example.ou),
  };
  const inherited = pairs(example.parent_tags).flatMap(([name, value]) => {
    const key = policyKey(sources.policy, name);
    const rule = numbered("inherit", mapping.inherit).find(
      (it) =>
        policyKey(sources.policy, it.name) === key &&
        appliesTo(it, where) &&
        it.from?.join() !== "account",
    );
    return rule ? [{ key, value, parent: "parent", rule: rule.id }] : [];
  });
  return {
    ...where,
    id: example.id ?? example.key_elements[0] ?? "",
    arn: example.arn,
    creator: example.creator ? { name: example.creator } : { unknown: "none was given" },
    keyElements: example.key_elements,
    tags: new Map(pairs(example.tags)),
    inherited,
  };
}

export function membershipOf({ account_tags: tags }: Pick<Example, "account_tags">): Membership {
  return { rootId: "", ous: [], tags: pairs(tags) };
}

function pairs(tags: Example["tags"] = []): [string, string][] {
  return tags.map(({ name, value }) => [name, value]);
}
