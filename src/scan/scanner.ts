import { GLOBAL, type Scope } from "../aws/calls/scope";
import { kindNamed } from "../kinds";
import type { Kind, Listed } from "../kinds/machinery/kind";
import { groupBy, remembered } from "../lists";
import { nameOf, placeOf, type ResourceRef } from "../resources";
import { compareText } from "../tags";
import { distinct } from "../words";
import type { ScanNeeds } from "./inventory";
import {
  confirm,
  listAll,
  listThroughAny,
  sortedTags,
  type Listing,
  type Pages,
  type ScannedResource,
} from "./listing";
import type { ProgressMeter } from "./progress";
import { scopeOf } from "./read-directly";
import { readInBulk } from "./read-in-bulk";
import { ANYWHERE, namesOf, type Wanted } from "./wanted";

/** The region of a bucket that could not be located. */
export const UNKNOWN_REGION = "unknown";

/** The most names that a list is narrowed to. Beyond that, the whole list is as quick. */
const MOST_FILTERED = 100;

/** Lists and reads each kind in each region once, whether it is managed or only a parent. */
export class Scanner {
  private readonly accountWideLists = new Map<Kind, Promise<Pages>>();
  private readonly listings = new Map<string, Promise<Listing>>();
  private readonly reads = new Map<Listing, Promise<void>>();
  private readonly neededParents = new Map<string, ScannedResource>();
  private readsAll = false;

  constructor(
    private readonly home: Scope,
    private readonly managed: readonly Kind[],
    private readonly regions: readonly string[],
    private readonly needs: ScanNeeds,
    private readonly meter: ProgressMeter,
  ) {}

  /** The managed kinds, each in each of its regions, side by side. */
  readAll(): Promise<Listing[]> {
    this.readsAll = true;
    const reads = this.managed.flatMap((kind) =>
      this.regionsToList(kind).map(async (region) => {
        const listing = await this.listing(kind, region);
        await this.read(listing);
        return listing;
      }),
    );
    return Promise.all(reads);
  }

  /** Just these resources, all read directly. */
  async readOnly(wanted: readonly Wanted[]): Promise<Listing[]> {
    const reads = this.managed.map(async (kind) => {
      const ofKind = wanted.filter((it) => it.kind === kind.name);
      if (ofKind.length === 0) return [];
      const regions = await this.regionsToSearch(kind, ofKind);
      const listings = regions.map(async (region) => {
        const here = ofKind.filter(
          (it) => kind.reach !== "regional" || (it.region ?? region) === region,
        );
        const names = new Set(here.map(({ name }) => name));
        const listing = await this.listing(kind, region, [...names]);
        const chosen = [...listing.resources].filter(([, it]) =>
          namesOf(it).some((name) => names.has(name)),
        );
        const resources = new Map(chosen);
        await this.readExactly(listing, [...resources.values()]);
        return { ...listing, resources };
      });
      return Promise.all(listings);
    });
    return (await Promise.all(reads)).flat();
  }

  parents(): ScannedResource[] {
    return [...this.neededParents.values()].filter(({ gone }) => !gone);
  }

  private regionsOf({ reach, partitions }: Kind, regions = this.regions): readonly string[] {
    if (partitions && !partitions.includes(this.home.partition)) return [];
    return { regional: regions, global: [GLOBAL], account: [...regions, UNKNOWN_REGION] }[reach];
  }

  /** A list that spans all regions is one call, which the other regions need anyway. */
  private regionsToList(kind: Kind): readonly string[] {
    const all = this.regionsOf(kind);
    const needed = all.filter(
      (region) => region !== UNKNOWN_REGION && !this.needs.ignoresKind(kind.name, region),
    );
    return kind.reach === "account" && needed.length > 0 ? all : needed;
  }

  private async regionsToSearch(kind: Kind, wanted: readonly Wanted[]): Promise<readonly string[]> {
    const regions = new Set(wanted.flatMap(({ region }) => region ?? this.regions));
    if (kind.reach === "account" && regions.delete(ANYWHERE)) {
      const { listed } = await this.accountWideList(kind);
      for (const { region } of [this.home, ...listed])
        if (region !== undefined) regions.add(region);
    }
    return this.regionsOf(kind, [...regions].sort(compareText));
  }

  /** Learns the tags of a whole listing, and of the parents that its resources need. */
  private read(listing: Listing): Promise<void> {
    const findParent = (ref: ResourceRef): ScannedResource | undefined => {
      const parent = this.neededParents.get(nameOf(ref));
      return parent?.gone ? undefined : parent;
    };
    return remembered(this.reads, listing, async () => {
      await readInBulk(listing, this.meter, async (resources) => {
        await this.readParents(listing, resources);
        return resources.filter((resource) => this.needs.wouldChange(resource, findParent));
      });
      await this.readParents(listing, [...listing.resources.values()]);
    });
  }

  private async readExactly(
    listing: Listing,
    resources: readonly ScannedResource[],
  ): Promise<void> {
    if (!listing.kind.indexOnly) await confirm(listing, resources, this.meter);
    await this.readParents(listing, resources);
  }

  /** Parents are read directly, as a child's write is never checked against its parent again. */
  private async readParents(
    { region }: Listing,
    children: readonly ScannedResource[],
  ): Promise<void> {
    for (const wanted of groupBy(children.flatMap(this.needs.parentsOf), ({ kind }) => kind)) {
      const { kind } = wanted[0];
      const ids = distinct(wanted.map(({ id }) => id));
      const listing = await this.listing(kindNamed(kind), region, this.readsAll ? undefined : ids);
      if (this.readsAll && this.managed.includes(listing.kind)) await this.read(listing);
      const { resources, incomplete: unread } = listing;
      const parents = ids.flatMap((id): ScannedResource | ScannedResource[] => {
        // A snapshot outlives its volume. That is no problem, unless the list may have missed it.
        const missed = { kind, region, id, arn: "", keyElements: [], unread };
        return resources.get(id) ?? (unread === undefined ? [] : [missed]);
      });
      for (const parent of parents) this.neededParents.set(nameOf(parent), parent);
      await this.readExactly(listing, parents);
    }
  }

  private accountWideList(kind: Kind): Promise<Pages> {
    const aws = this.home.with({ fields: { kind: kind.name } });
    return remembered(this.accountWideLists, kind, () => listThroughAny(aws, kind, this.regions));
  }

  private listing(kind: Kind, region: string, names?: readonly string[]): Promise<Listing> {
    const place = { kind: kind.name, region };
    const only = kind.filtersList && names && names.length <= MOST_FILTERED ? names : undefined;
    return remembered(this.listings, JSON.stringify([placeOf(place), only]), async () => {
      const aws = scopeOf(this.home, place);
      const spansRegions = kind.reach === "account";
      const { listed, incomplete, notOffered } = await (spansRegions
        ? this.accountWideList(kind)
        : listAll(aws, kind, only));
      // An indexed kind leaves alone what another kind manages.
      const others = kind.indexOnly ? this.managed.filter(({ indexOnly }) => !indexOnly) : [];
      const resources = listed
        .filter((it) => !spansRegions || (it.region ?? UNKNOWN_REGION) === region)
        .filter(({ arn }) => !others.some(({ arnPattern }) => arnPattern.test(arn)))
        .map((it) => [it.id, this.resourceOf(kind, region, it)] as const);
      const matters = region !== UNKNOWN_REGION && !this.needs.ignoresKind(kind.name, region);
      return {
        aws,
        kind,
        region,
        resources: new Map(resources),
        readings: new Map(),
        notOffered,
        ...(matters && { incomplete }),
      };
    });
  }

  private resourceOf(kind: Kind, region: string, listed: Listed): ScannedResource {
    // Field by field: Node 20 gives each copy made by a spread a hidden class of its own, which
    // slows every later use of it.
    const resource: Record<keyof Listed, unknown> & ScannedResource = {
      kind: kind.name,
      region,
      id: listed.id,
      arn: listed.arn,
      details: listed.details,
      keyElements: listed.keyElements,
      createdAt: listed.createdAt,
      billedAs: listed.billedAs,
      parents: listed.parents,
      managedBy: listed.managedBy,
      busy: listed.busy,
      unread: listed.unread,
      tags: listed.tags && sortedTags(listed.tags),
      fromIndex: kind.indexOnly,
    };
    const excluded = listed.managedBy !== undefined || this.needs.skips(resource);
    const isUnread = excluded || listed.unread !== undefined;
    return isUnread ? Object.assign(resource, { tags: undefined, excluded }) : resource;
  }
}
