import { compileRules } from "../../src/rules";
import type { Subject } from "../../src/rules/types";
import type { Suggestion } from "../../src/suggest/types";
import { applied } from "../support/mappings";

/** `count` buckets with these tags, named `name-0`, `name-1` and so on. */
export const some = (count: number, tags: Record<string, string>, name = "x"): Subject[] =>
  Array.from({ length: count }, (_, index) => ({
    kind: "s3-buckets",
    id: `${name}-${index}`,
    keyElements: [`${name}-${index}`],
    tags: new Map(Object.entries(tags)),
  }));

/** Resources that hold each value of the tag as many times as `counts` says. */
export const holding = (key: string, counts: Record<string, number>) =>
  Object.entries(counts).flatMap(([value, count]) => some(count, { [key]: value }));

/** Links a child to its parent as a scan does. Without `tags`, the parent could not be read. */
export function familyOf(child, parent) {
  const found = (it) => ({ ...it, region: "us-east-1", arn: it.id, tags: it.tags && [...it.tags] });
  const parents = [{ kind: parent.kind, id: parent.id }];
  return { found: { ...found(child), parents }, findParent: () => found(parent) };
}

/** What the suggested mapping makes of a resource's tags. */
export function outcome({ mapping }: Suggestion, tags: Record<string, string>, name = "x") {
  const [subject] = some(1, tags, name);
  return Object.fromEntries(applied(subject.tags, compileRules(mapping).evaluate(subject).changes));
}
