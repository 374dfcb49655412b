import { kindNamed } from "../kinds";
import { type Link, parentTypeOf, STACK } from "../kinds/links/link";
import { remembered } from "../lists";
import { nameOf, type ResourceRef } from "../resources";
import { distinct } from "../words";
import type { ParentRef, ScanNeeds } from "./inventory";
import { LinkFollower, type Lister, onceEach, unreadParent } from "./links";
import { confirm, isReadable, type Listing, type ScannedResource, sortedTags } from "./listing";
import type { ProgressMeter } from "./progress";

interface Source extends Lister {
  /** Resolves once the scan itself has read the listing, if it is going to. */
  whenRead(listing: Listing): Promise<void>;
}

/** The parents that a child's listing named, and those that each followed link gave. */
interface Ancestry {
  readonly listed: readonly ParentRef[];
  readonly byLink: Map<Link, readonly ParentRef[]>;
}

/** Reads the parents that the rules need, and theirs in turn. */
export class ParentReader {
  readonly links: LinkFollower;
  private readonly parents = new Map<string, ScannedResource>();
  private readonly ancestries = new Map<ScannedResource, Ancestry>();
  private readonly directReads = new Map<ScannedResource, Promise<void>>();

  constructor(
    private readonly source: Source,
    private readonly needs: ScanNeeds,
    private readonly meter: ProgressMeter,
  ) {
    this.links = new LinkFollower(source, needs);
  }

  readonly find = (ref: ResourceRef): ScannedResource | undefined => {
    const parent = this.parents.get(nameOf(ref));
    return parent?.gone ? undefined : parent;
  };

  all(): ScannedResource[] {
    return [...this.parents.values()].filter(({ gone }) => !gone);
  }

  /** Link by link, since a nearer parent that has the tag saves the calls for those behind it. */
  async readFor(
    listing: Listing,
    children: readonly ScannedResource[],
    descendants: ReadonlySet<ScannedResource> = new Set(),
  ): Promise<void> {
    for (const link of listing.kind.links ?? []) {
      await this.follow(listing, link, children);
      if (link.parent === STACK) continue;
      const isOfLink = ({ kind, id }: ParentRef): boolean => kind === link.parent && id !== "";
      const refs = children
        .filter(({ parents }) => parents?.some(isOfLink))
        .flatMap((child) => this.needs.parentsOf(child).filter(isOfLink));
      if (refs.length > 0) await this.read(listing, link, refs, descendants);
    }
  }

  /** Puts what the link gives among the `parents` of the children that have a use for it. */
  private async follow(
    listing: Listing,
    link: Link,
    children: readonly ScannedResource[],
  ): Promise<void> {
    const { follows } = this.needs;
    if (!follows) return;
    const links = listing.kind.links ?? [];
    // Parents of one kind must agree, so none of them is nearer than another.
    const nearer = links.slice(0, links.indexOf(link)).filter((it) => it.parent !== link.parent);
    const refsBy = (child: ScannedResource, some: readonly Link[]): ParentRef[] =>
      some.flatMap((it) => this.ancestries.get(child)?.byLink.get(it) ?? []);
    const asking = children.filter((child) =>
      follows(child, parentTypeOf(link, child), refsBy(child, nearer), this.find),
    );
    if (asking.length === 0) return;

    const parentsOf = await this.links.follow(listing, link, asking);
    for (const child of asking) {
      const refs = parentsOf(child).map((parent): ParentRef => {
        const type = parentTypeOf(link, child);
        if (typeof parent === "string") return { ...type, id: parent };
        return { ...type, id: this.keep(parent).id, region: parent.region };
      });
      if (refs.length === 0) continue;
      const { listed, byLink } = remembered(this.ancestries, child, () => ({
        listed: child.parents ?? [],
        byLink: new Map(),
      }));
      byLink.set(link, refs);
      const found = refsBy(child, links);
      const isFound = ({ kind, id, optIn }: ParentRef): boolean =>
        found.some((it) => it.kind === kind && it.id === id && it.optIn === optIn);
      child.parents = [...found, ...listed.filter((it) => !isFound(it))];
    }
  }

  /** Parents are read directly, as a child's write is never checked against its parent again. */
  private async read(
    children: Listing,
    { parent: kind }: Link,
    refs: readonly ParentRef[],
    descendants: ReadonlySet<ScannedResource>,
  ): Promise<void> {
    const { region } = children;
    const ids = distinct(refs.map(({ id }) => id));
    const listing = await this.source.listing(kindNamed(kind), region, ids);
    // An image's parent can be an image, whose listing must not wait for itself.
    if (listing.kind !== children.kind) await this.source.whenRead(listing);
    const { resources, incomplete } = listing;
    const parents = ids
      .flatMap((id) => {
        // A snapshot outlives its volume. That is no problem, unless the list may have missed it.
        if (resources.has(id) || incomplete === undefined) return resources.get(id) ?? [];
        const excluded = this.needs.ignoresKind(kind, region);
        return { ...unreadParent({ kind, region, id }, incomplete), excluded };
      })
      .map((parent) => this.keep(parent))
      .filter((parent) => !descendants.has(parent));
    await onceEach(this.directReads, parents, (fresh) => this.readDirectly(listing, fresh));
    await this.readFor(listing, parents, new Set([...descendants, ...parents]));
  }

  /** Each task is the parent of one interface, so a read for each would be a call for each child. */
  private readDirectly(listing: Listing, parents: readonly ScannedResource[]): Promise<void> {
    for (const parent of parents.filter((it) => isReadable(it) && (!it.tags || it.fromIndex))) {
      const tags = this.links.describedTags.get(parent);
      if (tags) Object.assign(parent, { tags: sortedTags(tags), fromIndex: false });
    }
    return confirm(listing, parents, this.meter);
  }

  /** Two narrowed listings can each have a copy of a resource. The first one counts. */
  private keep(parent: ScannedResource): ScannedResource {
    return remembered(this.parents, nameOf(parent), () => parent);
  }
}
