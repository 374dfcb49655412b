import { groupBy } from "../lists";
import { nameOf, type ResourceRef } from "../resources";
import type { Inherited, InheritingRule, Rules, Subject } from "../rules/types";
import type { FindParent, FoundResource, Inventory } from "../scan/inventory";
import { withChanges } from "./changes";

type Parents = NonNullable<FoundResource["parents"]>;
type Offers = (key: string) => Inherited | undefined;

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
  const { kind, region, id, arn, keyElements, tags } = resource;
  if (!tags) return undefined;
  const { account, creatorOf } = rules.sources;
  const creator = creatorOf?.(arn);
  const subject = { kind, account, region, id, arn, keyElements, tags: new Map(tags), creator };
  const parents = neededParents(rules, resource);
  if (parents.length === 0) return subject;

  // A resource is never its own ancestor, whatever the listings say.
  const findOther: FindParent = (ref) =>
    ref.id === id && ref.kind === kind ? undefined : findParent(ref);
  const offers = new Map(parents.map((it) => [it, offersOf(rules, { ...it, region }, findOther)]));
  const inherited = groupBy(rules.inheritRules(subject), ({ name }) => name).flatMap((same) => {
    for (const rule of same) {
      const made = parents
        .filter((it) => follows(rule, it))
        .map((it) => offers.get(it)?.(rule.name));
      const offer = agreed(made.filter((it) => it !== undefined));
      if (offer) return [rule === same[0] ? offer : { ...offer, rule: rule.id }];
    }
    return [];
  });
  return inherited.length > 0 ? { ...subject, inherited } : subject;
}

/** None if a parent has nothing to give, so that they need not be read. */
export function neededParents(
  rules: Rules,
  { kind, region, tags, parents = [] }: FoundResource,
): Parents {
  if (!tags || parents.length === 0) return [];
  const lacks = (key: string): boolean => !isReal(rules, key, tags.find(([it]) => it === key)?.[1]);
  const all = rules.inheritRules({ kind, region, account: rules.sources.account });
  if (!all.some(({ name }) => lacks(name))) return [];
  return parents.filter((parent) => all.some((rule) => follows(rule, parent)));
}

function follows({ from }: InheritingRule, { kind, optIn }: Parents[number]): boolean {
  return from ? from.includes(kind) : !optIn;
}

function agreed(offers: readonly Inherited[]): Inherited | undefined {
  const [first] = offers;
  const values = new Set(offers.flatMap((offer) => ("value" in offer ? [offer.value] : [])));
  if (!first || values.size <= 1) return offers.find((offer) => "problem" in offer) ?? first;
  return { key: first.key, problem: `its parents disagree: ${[...values].sort().join(", ")}` };
}

function isReal(rules: Rules, key: string, value: string | undefined): value is string {
  return Boolean(value) && value !== rules.defaults.get(key);
}

function offersOf(rules: Rules, ref: ResourceRef, findParent: FindParent): Offers {
  const parent = findParent(ref);
  if (!parent) return () => undefined;
  const subject = subjectOf(rules, parent, findParent);
  if (!subject) {
    const why = parent.excluded ? "is excluded, so it was not read" : "could not be read";
    return (key) => ({ key, problem: `its parent ${ref.id} ${why}` });
  }
  const { changes, undecided } = rules.evaluate(subject);
  const corrected = withChanges(subject.tags, changes);
  return (key) => {
    const value = corrected.get(key);
    if (isReal(rules, key, value)) return { key, value, parent: ref.id };
    const offer = subject.inherited?.find((it) => it.key === key);
    if (offer && "problem" in offer) return { key, problem: offer.problem };
    const problem = `it is left alone on its parent ${ref.id}`;
    return undecided?.includes(key) ? { key, problem } : undefined;
  };
}
