import type { ResourceRef, Target } from "../resources";

export interface FoundResource extends ResourceRef, Target {
  readonly keyElements: readonly string[];
  readonly createdAt?: string;
  readonly billedAs?: readonly string[];
  /** In the same region. */
  readonly parents?: readonly (Omit<ResourceRef, "region"> & { readonly optIn?: boolean })[];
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
  /** Whether all of this kind's resources in the region are excluded, so that no list is needed. */
  readonly ignoresKind: (kind: string, region: string) => boolean;
  /** Whether a listed resource is to be left unread. */
  readonly skips: (resource: FoundResource) => boolean;
  /** The parents whose tags it needs. */
  readonly parentsOf: (resource: FoundResource) => NonNullable<FoundResource["parents"]>;
  /** Whether these tags would lead to a write, so that it matters if the index is out of date. */
  readonly wouldChange: (resource: FoundResource, findParent: FindParent) => boolean;
}
