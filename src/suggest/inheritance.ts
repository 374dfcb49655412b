import { remembered } from "../lists";
import type { Settled } from "./existing";
import { gistOf } from "./nature";
import { addTo } from "./spelling";
import type { Inheritance, Resource } from "./types";

/** One resource that has parents, as far as one tag is concerned. */
export interface Child {
  readonly resource: Resource;
  readonly value?: string;
}

interface Tally {
  agree: number;
  differ: number;
  fills: number;
  unread: number;
}

/** A volume may belong to another team than its instance. If many do, the tag is not inherited. */
const MOST_DIFFERING = 0.2;
const FEW = 3;
/** A volume that Kubernetes made is a workload's, whichever node it is attached to. */
const CLAIMS = ["CSIVolumeName", "kubernetes.io/created-for/pvc/name"];

/** Finds the children that have a tag, or descend from its holders, or whose parents are unread. */
export function childFinder(
  resources: readonly Settled[],
): (holders: ReadonlySet<Settled>) => Settled[] {
  const isChild = ({ subject, outside }: Settled): boolean =>
    !outside && Boolean(subject.parents?.length);
  const byParent = new Map<Resource | undefined, Settled[]>();
  for (const child of resources.filter(isChild)) {
    for (const parent of child.subject.parents ?? []) addTo(byParent, parent, child);
  }
  return (holders) => {
    if (byParent.size === 0) return [];
    const found = new Set([...holders, ...(byParent.get(undefined) ?? [])]);
    for (const { subject } of found)
      for (const child of byParent.get(subject) ?? []) found.add(child);
    return [...found].filter(isChild);
  };
}

/** The one value that a resource's parents have, or take from theirs. */
export function offeredBy(
  parents: Resource["parents"] = [],
  valueOf: (parent: Resource) => string | undefined,
): string | undefined {
  const offers = parents.flatMap(
    (parent) => (parent && (valueOf(parent) ?? offeredBy(parent.parents, valueOf))) ?? [],
  );
  return offers.length < 2 || new Set(offers.map(gistOf)).size === 1 ? offers[0] : undefined;
}

/**
 * Whether children should take the tag from their parents. Unless it is `expected` on every
 * resource, the children that have it must show that this is the custom.
 */
export function inheritanceFor(
  children: readonly Child[],
  valueOf: (parent: Resource) => string | undefined,
  expected: boolean,
): Inheritance | undefined {
  const tallies = new Map<string, Tally>();
  for (const { resource, value } of children) {
    const { kind, tags, parents = [] } = resource;
    const tally = remembered(tallies, kind, () => ({ agree: 0, differ: 0, fills: 0, unread: 0 }));
    const offered = offeredBy(parents, valueOf);
    if (parents.includes(undefined)) tally.unread++;
    else if (offered === undefined) continue;
    else if (value === undefined) tally[CLAIMS.some((key) => tags.has(key)) ? "differ" : "fills"]++;
    else if (value === offered || gistOf(value) === gistOf(offered)) tally.agree++;
    else tally.differ++;
  }
  // Where parents cannot be read, every plan would report their children.
  const suits = ({ agree, differ, fills, unread }: Tally): boolean =>
    unread <= fills &&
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
