import { remembered } from "../lists";
import { quotePattern } from "../mapping/pattern";
import { subjectOf } from "../plan/subject";
import type { Inherited, Rules } from "../rules/types";
import { rulesByAccount, type Settled } from "./existing";
import { isPlaceholder } from "./junk";
import { gistOf } from "./nature";
import type { Group, Inheritance, Resource } from "./types";

/** For one tag, what each child's parents would give it. */
export type Offers = ReadonlyMap<Settled, Inherited>;

interface Tally {
  agree: number;
  differ: number;
  fills: number;
  undecided: number;
}

/** A volume may belong to another team than its instance. If many do, the tag is not inherited. */
const MOST_DIFFERING = 0.2;
const FEW = 3;
/** A volume that Kubernetes made is a workload's, whichever node it is attached to. */
const CLAIMS = ["CSIVolumeName", "kubernetes.io/created-for/pvc/name"];

/** What a plan with these rules would offer the resource if it had no tags of its own. */
export function inheritedUnder(rules: Rules, { family }: Resource): readonly Inherited[] {
  const subject = family && subjectOf(rules, { ...family.found, tags: [] }, family.findParent);
  return subject?.inherited ?? [];
}

/** Asks the planner what would happen if all these tags were copied to one name and inherited. */
export function offersByTag(
  tags: readonly Group[],
  resources: readonly Settled[],
  { mapping, sources }: Rules,
  from: Inheritance["from"],
): ReadonlyMap<string, Offers> {
  const copies = tags.flatMap(({ text: destination, variants }) =>
    variants.map(({ text }) => ({ sources: [`(?-i:${quotePattern(text)})`], destination })),
  );
  const inherit = [...mapping.inherit, ...tags.map(({ text }) => ({ name: text, from }))];
  const copy_tags = [...mapping.copy_tags, ...copies];
  const trial = rulesByAccount({ ...mapping, copy_tags, inherit }, sources);
  const offers = new Map(tags.map(({ text }) => [text, new Map<Settled, Inherited>()]));
  for (const child of resources.filter(({ subject }) => subject.family)) {
    for (const offer of inheritedUnder(trial(child.subject), child.subject)) {
      if ("problem" in offer || !isPlaceholder(offer.value))
        offers.get(offer.key)?.set(child, offer);
    }
  }
  return offers;
}

/**
 * Whether children should take the tag from their parents. Unless it is `expected` on every
 * resource, the children that have it must show that this is the custom.
 */
export function inheritanceFor(
  children: readonly { resource: Settled; value?: string }[],
  offers: Offers,
  expected: boolean,
): Inheritance | undefined {
  const tallies = new Map<string, Tally>();
  for (const { resource, value } of children) {
    const { kind, tags } = resource.subject;
    const offer = offers.get(resource);
    const tally = remembered(tallies, kind, () => ({
      agree: 0,
      differ: 0,
      fills: 0,
      undecided: 0,
    }));
    if (!offer || "problem" in offer) tally.undecided++;
    else if (value === undefined) tally[CLAIMS.some((key) => tags.has(key)) ? "differ" : "fills"]++;
    else if (gistOf(value) === gistOf(offer.value)) tally.agree++;
    else tally.differ++;
  }
  // Where parents cannot be read or disagree, every plan would report their children.
  const suits = ({ agree, differ, fills, undecided }: Tally): boolean =>
    undecided <= fills &&
    (expected
      ? differ < FEW || differ <= (agree + differ) * MOST_DIFFERING
      : agree >= FEW && differ === 0);
  const useful = [...tallies].filter(([, tally]) => tally.fills > 0 && suits(tally));
  if (useful.length === 0) return undefined;
  return {
    section: "inherit",
    ...(!(expected && [...tallies.values()].every(suits)) && {
      kinds: useful.map(([kind]) => kind).sort(),
    }),
    support: useful.reduce((total, [, { agree }]) => total + agree, 0),
    fills: useful.reduce((total, [, { fills }]) => total + fills, 0),
  };
}
