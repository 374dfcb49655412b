import type { Linkable, ParentType } from "../kinds/links/link";
import type { ResourceRef } from "../resources";

/** The id is empty if a failed call leaves it unknown whether there is such a parent. */
export interface ParentRef extends ParentType {
  readonly id: string;
  /** Default: the child's. */
  readonly region?: string;
}

export interface FoundResource extends ResourceRef, Linkable {
  readonly createdAt?: string;
  readonly billedAs?: readonly string[];
  /** Those that its listing names and those that a followed link gave, the nearest first. */
  readonly parents?: readonly ParentRef[];
  /** Why its kind's further facts could not be read, if they were needed. */
  readonly factsUnread?: string;
  /** Sorted by key. Unset if they were not read: never empty in their place. */
  readonly tags?: readonly (readonly [key: string, value: string])[];
  /** Whether `tags` come from the index, without a direct read. */
  readonly fromIndex?: boolean;
  /** Never read, as the scan was told to skip it, or as a service manages it. */
  readonly excluded?: boolean;
  readonly managedBy?: string;
  /** Why the resource cannot take tags right now. */
  readonly busy?: string;
  /** Why its tags could not be read. */
  readonly unread?: string;
}

/** Without `id`: the kind's list in that region is incomplete. */
export interface Unread extends Omit<ResourceRef, "id"> {
  readonly id?: string;
  readonly reason: string;
}

/** What a scan found, as sorted, JSON-safe data. */
export interface Inventory {
  readonly accountId: string;
  readonly kinds: readonly string[];
  readonly regions: readonly string[];
  /** Each once, without those that are gone. */
  readonly resources: readonly FoundResource[];
  /** The parents that were asked for, managed or not. One that is not here does not exist. */
  readonly parents: readonly FoundResource[];
  readonly unread: readonly Unread[];
  readonly notices: readonly string[];
}

export type FindParent = (parent: ResourceRef) => FoundResource | undefined;

/** All that a scan is told about the rules. */
export interface ScanNeeds {
  /** Whether all of this kind's resources are excluded: in this region, or else in every one. */
  readonly ignoresKind: (kind: string, region?: string) => boolean;
  /** Whether a listed resource is to be left unread. */
  readonly skips: (resource: FoundResource) => boolean;
  /** Whether to look for its parents of this type. Default: it has only those that it lists. */
  readonly follows?: (
    resource: FoundResource,
    type: ParentType,
    nearer: readonly ParentRef[],
    findParent: FindParent,
  ) => boolean;
  /** Those of its `parents` whose tags it needs. */
  readonly parentsOf: (resource: FoundResource) => readonly ParentRef[];
  /** Whether a stack's tag could be inherited. Default: any could. */
  readonly inheritsKey?: (key: string) => boolean;
  /** Whether its kind's further facts are needed for its own sake. */
  readonly describes?: (resource: FoundResource) => boolean;
  /** Whether these tags would lead to a write, so that it matters if the index is out of date. */
  readonly wouldChange: (resource: FoundResource, findParent: FindParent) => boolean;
}
