import type { Scope } from "../../aws/calls/scope";
import { remembered } from "../../lists";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";
import { distinct } from "../../words";

/** The kind of parent that a CloudFormation stack is. It is never managed, and never written. */
export const STACK = "stack";

/** What is kept of a listed item because a link needs it, such as an image's snapshots. */
export type Facts = Readonly<Record<string, readonly string[] | undefined>>;

/** Facts that a kind's listing lacks. They are read only for a rule that needs them. */
export interface FurtherFacts {
  readonly actions: readonly string[];
  /** How many resources one `read` takes. Those of a kind that is listed per parent share it. */
  readonly batch: number;
  /** By id. A resource that is gone is left out. */
  read(aws: Scope, resources: readonly Linkable[]): Promise<ReadonlyMap<string, Description>>;
}

export interface Description {
  readonly facts: Facts;
  /** Its live tags, if the call gives them too. They save a parent a read of its own. */
  readonly tags?: Tags;
}

/** A `read` of further facts from a function that takes one resource. */
export function factsOfEach(
  read: (aws: Scope, resource: Linkable) => Promise<Facts>,
): FurtherFacts["read"] {
  return async (aws, resources) => {
    const found = new Map<string, Description>();
    for (const resource of resources) found.set(resource.id, { facts: await read(aws, resource) });
    return found;
  };
}

type TagPairs = readonly (readonly [key: string, value: string])[];

/** A resource at either end of a link. */
export interface Linkable extends Target {
  readonly keyElements: readonly string[];
  readonly tags?: TagPairs;
  /** The listed tags of a resource that a service manages. Only its children have a use for them. */
  readonly managedTags?: TagPairs;
  readonly facts?: Facts;
  readonly parents?: readonly (ParentType & { readonly id: string })[];
}

export type Names = (resource: Linkable) => readonly string[];

/**
 * One way from a child to its parents: they are the resources that have a name in common with it.
 *
 *   child      childNames            parentNames            parent
 *   volume     its instance's id     (its id)               instance
 *   snapshot   its own id            its snapshots' ids     image
 */
export interface Link {
  readonly parent: string;
  /** Unset if a rule without `from` follows it. */
  readonly optIn?: true;
  /** Set if naming the parent's kind is not enough, and the rule's `from` must also hold `any`. */
  readonly needsAny?: true;
  /** Whether teams often share the parent, so that `from: any` does not follow the link. */
  readonly shared?: boolean | ((child: Linkable) => boolean);
  /** With none, the parents are not even listed. */
  readonly childNames: Names;
  /** Default: its id. */
  readonly parentNames?: Names;
  /** The ids that the child's text gives. They count only if `parentNames` finds no parent. */
  readonly otherwise?: Names;
  /** The end whose names are among its kind's further facts. */
  readonly describes?: "child" | "parent";
}

/** All that a rule's `from` goes by. */
export interface ParentType {
  readonly kind: string;
  /** Set unless a rule without `from` follows it. */
  readonly optIn?: boolean;
  /** Set if `from: any` follows it. */
  readonly any?: boolean;
  readonly needsAny?: boolean;
}

/** Without a child, it tells whether `from: any` follows the link for some children. */
export function parentTypeOf(
  { parent, optIn, needsAny, shared }: Link,
  child?: Linkable,
): ParentType {
  const isShared = typeof shared === "function" ? child && shared(child) : shared;
  return { kind: parent, optIn, needsAny, any: !isShared };
}

/** Gives the ids of a child's parents. `candidates` matter only if the link has `parentNames`. */
export function parentIdsAmong(link: Link, candidates: Iterable<Linkable>): Names {
  const { childNames, parentNames, otherwise } = link;
  if (!parentNames) return childNames;
  const byName = new Map<string, string[]>();
  for (const parent of candidates) {
    for (const name of parentNames(parent)) remembered(byName, name, () => []).push(parent.id);
  }
  return (child) => {
    const ids = distinct(childNames(child).flatMap((name) => byName.get(name) ?? []));
    return ids.length > 0 ? ids : (otherwise?.(child) ?? []);
  };
}
