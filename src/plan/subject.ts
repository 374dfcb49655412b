import { nameOf, type ResourceRef } from "../resources";
import type { Inherited, Rules, Subject } from "../rules/types";
import type { FindParent, FoundResource, Inventory, ScanNeeds } from "../scan/inventory";
import { withChanges } from "./changes";

export function parentsIn({ parents }: Inventory): FindParent {
  const byName = new Map(parents.map((parent) => [nameOf(parent), parent]));
  return (ref) => byName.get(nameOf(ref));
}

/** A resource as the rules see it, with what its parents offer. `undefined` if it was not read. */
export function subjectOf(
  rules: Rules,
  resource: FoundResource,
  findParent: FindParent,
): Subject | undefined {
  const { kind, region, id, keyElements, tags } = resource;
  if (!tags) return undefined;
  const subject = { kind, id, keyElements, tags: new Map(tags) };
  const parents = neededParents(rules, resource);
  if (parents.length === 0) return subject;
  const offers = parents.map((parent) => offerOf(rules, { ...parent, region }, findParent));
  const inherited = rules.inheritedTags(kind).flatMap((key) => {
    const made = offers.flatMap((offer) => offer(key) ?? []);
    const values = new Set(made.flatMap((offer) => ("value" in offer ? [offer.value] : [])));
    const disagreement = `its parents disagree: ${[...values].sort().join(", ")}`;
    if (values.size > 1) return [{ key, problem: disagreement }];
    return made.find((offer) => "problem" in offer) ?? made[0] ?? [];
  });
  return inherited.length > 0 ? { ...subject, inherited } : subject;
}

/** None if a parent has nothing to give, so that they need not be read. */
export function neededParents(
  rules: Rules,
  { kind, tags, parents = [] }: FoundResource,
): ReturnType<ScanNeeds["parentsOf"]> {
  if (!tags || parents.length === 0) return [];
  const lacks = (key: string): boolean => !isReal(rules, key, tags.find(([it]) => it === key)?.[1]);
  return rules.inheritedTags(kind).some(lacks) ? parents : [];
}

function isReal(rules: Rules, key: string, value: string | undefined): value is string {
  return Boolean(value) && value !== rules.defaults.get(key);
}

function offerOf(
  rules: Rules,
  ref: ResourceRef,
  findParent: FindParent,
): (key: string) => Inherited | undefined {
  const parent = findParent(ref);
  if (!parent) return () => undefined;
  const subject = subjectOf(rules, parent, findParent);
  if (!subject) {
    const why = parent.excluded ? "is excluded, so it was not read" : "could not be read";
    return (key) => ({ key, problem: `its parent ${ref.id} ${why}` });
  }
  const corrected = withChanges(subject.tags, rules.evaluate(subject).changes);
  return (key) => {
    const value = corrected.get(key);
    if (isReal(rules, key, value)) return { key, value, parent: ref.id };
    return subject.inherited?.find((offer) => offer.key === key && "problem" in offer);
  };
}
