import { compileRules } from "../../src/rules";
import { applied, mappingOf } from "../support/mappings";

export function subjectOf({ tags = {}, ...fields } = {}) {
  const entries = tags instanceof Map ? tags : Object.entries(tags);
  return { kind: "ec2-instances", id: "i-1", keyElements: [], ...fields, tags: new Map(entries) };
}

/** Evaluates one resource, and insists that a second evaluation finds nothing to do. */
export function evaluate(mapping, resource, sources = {}) {
  const rules = compileRules(mappingOf(mapping), sources);
  const subject = subjectOf(resource);
  const verdict = rules.evaluate(subject);
  const after = applied(subject.tags, verdict.changes);
  expect(rules.evaluate({ ...subject, tags: after }).changes).toEqual([]);
  return { ...verdict, tags: Object.fromEntries(after) };
}

/** A rule's `destination`, from an object of tags. */
export function to(tags) {
  return Object.entries(tags).map(([name, value]) => ({ name, value }));
}

export function onTag(name, value, tags) {
  return { source: { name, value }, destination: to(tags) };
}

export function onKey(pattern, tags) {
  return { pattern, destination: to(tags) };
}
