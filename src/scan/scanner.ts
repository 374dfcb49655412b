import { GLOBAL, type Scope } from "../aws/calls/scope";
import { kindNamed } from "../kinds";
import type { Kind, Listed } from "../kinds/machinery/kind";
import { groupBy, remembered } from "../lists";
import { nameOf, placeOf, type ResourceRef, type Target } from "../resources";
import type { ScanNeeds } from "./inventory";
import { confirm, listAll, sortedTags, type Listing, type ScannedResource } from "./listing";
import type { ProgressMeter } from "./progress";
import { scopeOf } from "./read-directly";
import { readInBulk } from "./read-in-bulk";

/** The region of a bucket that could not be located. */
export const UNKNOWN_REGION = "unknown";

/** Lists and reads each kind in each region once, whether it is managed or only a parent. */
export class Scanner {
  private readonly accountWideLists = new Map<Kind, ReturnType<typeof listAll>>();
  private readonly listings = new Map<string, Promise<Listing>>();
  private readonly reads = new Map<Listing, Promise<void>>();
  private readonly neededParents = new Map<string, ScannedResource>();

  constructor(
    private readonly home: Scope,
    private readonly managed: readonly Kind[],
    private readonly needs: ScanNeeds,
    private readonly meter: ProgressMeter,
    private readonly only?: (target: Target) => boolean,
  ) {}

  /** The managed kinds, each in each of its regions, side by side. */
  readAll(regions: readonly string[]): Promise<Listing[]> {
    const places = { regional: regions, global: [GLOBAL], account: [...regions, UNKNOWN_REGION] };
    const offered = this.managed.filter(
      (it) => it.partitions?.includes(this.home.partition) ?? true,
    );
    const reads = offered.flatMap((kind) =>
      places[kind.reach].map(async (region) => {
        const listing = await this.listing(kind, region, regions[0]);
        const chosen = this.only && [...listing.resources.values()].filter(this.only);
        await (chosen ? this.readExactly(listing, chosen) : this.read(listing));
        return listing;
      }),
    );
    return Promise.all(reads);
  }

  parents(): ScannedResource[] {
    return [...this.neededParents.values()].filter(({ gone }) => !gone);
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

  /** A child's write is never checked against its parent again, so the index's word will not do. */
  private async readParents(
    { region }: Listing,
    children: readonly ScannedResource[],
  ): Promise<void> {
    for (const wanted of groupBy(children.flatMap(this.needs.parentsOf), ({ kind }) => kind)) {
      const { kind } = wanted[0];
      const listing = await this.listing(kindNamed(kind), region);
      if (this.managed.includes(listing.kind)) await this.read(listing);
      const { resources, incomplete: unread } = listing;
      const ids = [...new Set(wanted.map(({ id }) => id))];
      const parents = ids.flatMap((id): ScannedResource | ScannedResource[] => {
        // A snapshot outlives its volume. That is no problem, unless the list may have missed it.
        const missed = { kind, region, id, arn: "", keyElements: [], unread };
        return resources.get(id) ?? (unread === undefined ? [] : [missed]);
      });
      for (const parent of parents) this.neededParents.set(nameOf(parent), parent);
      await this.readExactly(listing, parents);
    }
  }

  private listing(kind: Kind, region: string, firstRegion = region): Promise<Listing> {
    const place = { kind: kind.name, region };
    return remembered(this.listings, placeOf(place), async () => {
      const aws = scopeOf(this.home, place);
      const spansRegions = kind.reach === "account";
      const { listed, incomplete } = await (spansRegions
        ? remembered(this.accountWideLists, kind, () => listAll(aws.inRegion(firstRegion), kind))
        : listAll(aws, kind));
      // An indexed kind leaves alone what another kind manages.
      const others = kind.indexOnly ? this.managed.filter(({ indexOnly }) => !indexOnly) : [];
      const resources = listed
        .filter((it) => !spansRegions || (it.region ?? UNKNOWN_REGION) === region)
        .filter(({ arn }) => !others.some(({ arnPattern }) => arnPattern.test(arn)))
        .map((it) => [it.id, this.resourceOf(kind, region, it)] as const);
      const matters = region !== UNKNOWN_REGION && !this.needs.ignoresKind(kind.name);
      return { aws, kind, region, resources: new Map(resources), ...(matters && { incomplete }) };
    });
  }

  private resourceOf(kind: Kind, region: string, listed: Listed): ScannedResource {
    const tags = listed.tags && sortedTags(listed.tags);
    const resource = { ...listed, kind: kind.name, region, tags, fromIndex: kind.indexOnly };
    // Asking about a resource by name is a reason to read it, excluded or not.
    const excluded = !this.only?.(listed) && this.needs.skips(resource);
    const isUnread = excluded || listed.unread !== undefined;
    return isUnread ? { ...resource, tags: undefined, excluded } : resource;
  }
}
