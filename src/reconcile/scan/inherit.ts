import type { Inherited, Rules, Subject } from "../../rules/types";
import type { Tags } from "../../tags";
import { withChanges } from "../refs";
import type { Seen, Shelf } from "./shelf";

/** What the scan knows of the other kinds in a resource's region. */
export interface Surroundings {
  readonly shelfOf: (kind: string) => Shelf | undefined;
  readonly subjectOf: (shelf: Shelf, seen: Seen, tags: Tags) => Subject;
}

function realValue(rules: Rules, tags: Tags, key: string): string | undefined {
  const value = tags.get(key);
  return value === "" || value === rules.defaults.get(key) ? undefined : value;
}

/** Whether a parent has anything to give. If not, the parents are not read. */
export function lacksInheritedTag(rules: Rules, shelf: Shelf, { tags, parents }: Seen): boolean {
  if (!tags || !parents?.length) return false;
  return rules.inheritedTags(shelf.kind.name).some((key) => !realValue(rules, tags, key));
}

/** What a resource's parents offer, or `undefined` if nothing. */
export function inheritedBy(
  rules: Rules,
  shelf: Shelf,
  seen: Seen,
  surroundings: Surroundings,
): Inherited[] | undefined {
  if (!lacksInheritedTag(rules, shelf, seen)) return undefined;
  const offers = (seen.parents ?? []).map((parent) => offerOf(rules, parent, surroundings));
  const inherited = rules.inheritedTags(shelf.kind.name).flatMap((key) => {
    const made = offers.flatMap((offer) => offer(key) ?? []);
    const values = new Set(made.flatMap((offer) => ("value" in offer ? [offer.value] : [])));
    const disagreement = `its parents disagree: ${[...values].sort().join(", ")}`;
    if (values.size > 1) return [{ key, problem: disagreement }];
    return made.find((offer) => "problem" in offer) ?? made[0] ?? [];
  });
  return inherited.length > 0 ? inherited : undefined;
}

function offerOf(
  rules: Rules,
  { kind, id }: { kind: string; id: string },
  { shelfOf, subjectOf }: Surroundings,
): (key: string) => Inherited | undefined {
  const shelf = shelfOf(kind);
  const seen = shelf?.resources.get(id);
  // A snapshot outlives its volume. That is no problem, unless the list may have missed the volume.
  if (seen?.gone || (shelf && !seen && shelf.incomplete === undefined)) return () => undefined;
  if (!shelf || !seen?.tags) {
    const why = seen?.excluded ? "is excluded, so it was not read" : "could not be read";
    return (key) => ({ key, problem: `its parent ${id} ${why}` });
  }
  const subject = subjectOf(shelf, seen, seen.tags);
  const corrected = withChanges(seen.tags, rules.evaluate(subject).changes);
  return (key) => {
    const value = realValue(rules, corrected, key);
    if (value !== undefined) return { key, value, parent: id };
    return subject.inherited?.find((offer) => offer.key === key && "problem" in offer);
  };
}
