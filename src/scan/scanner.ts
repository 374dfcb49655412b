import { GLOBAL, type Scope } from "../aws/calls/scope";
import type { Kind, Listed } from "../kinds/machinery/kind";
import { remembered } from "../lists";
import { placeOf } from "../resources";
import { compareText } from "../tags";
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
import { ParentReader } from "./parents";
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
  private readonly parentReader: ParentReader;
  readsAll = false;

  constructor(
    readonly home: Scope,
    private readonly managed: readonly Kind[],
    readonly regions: readonly string[],
    private readonly needs: ScanNeeds,
    private readonly meter: ProgressMeter,
  ) {
    this.parentReader = new ParentReader(this, needs, meter);
  }

  /** The managed kinds, each in each of its regions, side by side. */
  async readAll(): Promise<Listing[]> {
    this.readsAll = true;
    const reads = this.managed.flatMap((kind) =>
      this.regionsToList(kind).map(async (region) => {
        const listing = await this.listing(kind, region);
        await this.read(listing);
        return listing;
      }),
    );
    const listings = await Promise.all(reads);
    await this.describe();
    return listings;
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
        if (!kind.indexOnly) await confirm(listing, [...resources.values()], this.meter);
        await this.readParents(listing, [...resources.values()]);
        return { ...listing, resources };
      });
      return Promise.all(listings);
    });
    return (await Promise.all(reads)).flat();
  }

  parents(): ScannedResource[] {
    return this.parentReader.all();
  }

  async whenRead(listing: Listing): Promise<void> {
    if (this.readsAll && this.managed.includes(listing.kind)) await this.read(listing);
  }

  private regionsOf({ reach, partitions }: Kind, regions = this.regions): readonly string[] {
    if (partitions && !partitions.includes(this.home.partition)) return [];
    return { regional: regions, global: [GLOBAL], account: [...regions, UNKNOWN_REGION] }[reach];
  }

  /** A list that spans all regions is one call, which the other regions need anyway. */
  private regionsToList(kind: Kind): readonly string[] {
    const all = this.regionsOf(kind);
    // The resources of a kind that is excluded everywhere are still counted as excluded.
    if (this.needs.ignoresKind(kind.name)) return all;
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
    return remembered(this.reads, listing, async () => {
      await readInBulk(listing, this.meter, async (resources) => {
        await this.readParents(listing, resources);
        return resources.filter((resource) =>
          this.needs.wouldChange(resource, this.parentReader.find),
        );
      });
      await this.readParents(listing, [...listing.resources.values()]);
    });
  }

  private readParents(listing: Listing, children: readonly ScannedResource[]): Promise<void> {
    const included = children.filter(({ excluded }) => !excluded);
    return this.parentReader.readFor(listing, included);
  }

  private async describe(): Promise<void> {
    const { describes } = this.needs;
    if (!describes) return;
    const descriptions = (await Promise.all(this.listings.values()))
      .filter(({ kind }) => kind.furtherFacts)
      .map((it) =>
        this.parentReader.links.describe(it, [...it.resources.values()].filter(describes)),
      );
    await Promise.all(descriptions);
  }

  private accountWideList(kind: Kind): Promise<Pages> {
    const aws = this.home.with({ fields: { kind: kind.name } });
    return remembered(this.accountWideLists, kind, () => listThroughAny(aws, kind, this.regions));
  }

  /** With `names`, a scan of just some resources may get a listing that holds only those. */
  listing(kind: Kind, region: string, names?: readonly string[]): Promise<Listing> {
    const place = { kind: kind.name, region };
    const keyOf = (only?: readonly string[]): string => JSON.stringify([placeOf(place), only]);
    const narrows = kind.filtersList && !this.readsAll && !this.listings.has(keyOf());
    const only = narrows && names && names.length <= MOST_FILTERED ? names : undefined;
    return remembered(this.listings, keyOf(only), async () => {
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
      return {
        aws,
        kind,
        region,
        resources: new Map(resources),
        readings: new Map(),
        notOffered,
        ...(region !== UNKNOWN_REGION && { incomplete }),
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
      facts: listed.facts,
      managedBy: listed.managedBy,
      busy: listed.busy,
      unread: listed.unread,
      tags: listed.tags && sortedTags(listed.tags),
      fromIndex: kind.indexOnly,
    };
    const skipped = this.needs.skips(resource);
    const excluded = skipped || listed.managedBy !== undefined;
    if (!excluded && listed.unread === undefined) return resource;
    const managedTags = excluded && !skipped ? resource.tags : undefined;
    return Object.assign(resource, { tags: undefined, managedTags, excluded });
  }
}
