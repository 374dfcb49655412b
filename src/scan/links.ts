import { hasFault } from "../aws/calls/aws-error";
import { GLOBAL, type Scope } from "../aws/calls/scope";
import { messageOf } from "../errors";
import { kindNamed } from "../kinds";
import { type Link, type Names, parentIdsAmong, STACK } from "../kinds/links/link";
import type { Kind } from "../kinds/machinery/kind";
import { chunks, groupBy, remembered } from "../lists";
import type { ResourceRef } from "../resources";
import type { Tags } from "../tags";
import { eachAtMost } from "./batches";
import type { ScanNeeds } from "./inventory";
import { endScanIfFatal, type Listing, type ScannedResource } from "./listing";
import { WIDTH } from "./read-directly";
import { StackReader } from "./stacks";

/** What following links needs of the scanner. */
export interface Lister {
  readonly home: Scope;
  readonly regions: readonly string[];
  /** Whether whole kinds are scanned, and not just some resources. */
  readonly readsAll: boolean;
  /** With `ids`, it may hold only those. */
  listing(kind: Kind, region: string, ids?: readonly string[]): Promise<Listing>;
}

/** A parent's id, or the whole parent if no kind's listing has it. */
type Linked = string | ScannedResource;
type ParentsOf = (child: ScannedResource) => readonly Linked[];

/** Stands in for a parent that a failed call may have missed. */
export function unreadParent(ref: ResourceRef, unread: string): ScannedResource {
  return { ...ref, arn: "", keyElements: [], unread };
}

/** Starts `work` for the items that have had none yet, and waits for that of them all. */
export async function onceEach<Item>(
  started: Map<Item, Promise<void>>,
  items: readonly Item[],
  work: (fresh: Item[]) => Promise<void>,
): Promise<void> {
  const fresh = items.filter((item) => !started.has(item));
  const done = fresh.length > 0 ? work(fresh) : Promise.resolve();
  await Promise.all(new Set(items.map((item) => remembered(started, item, () => done))));
}

/** Finds out who a child's parents are, with the calls that this takes. It reads no tags. */
export class LinkFollower {
  readonly describedTags = new Map<ScannedResource, Tags>();
  private readonly searches = new Map<string, Promise<ParentsOf>>();
  private readonly descriptions = new Map<ScannedResource, Promise<void>>();
  private readonly stackReaders = new Map<string, StackReader>();

  constructor(
    private readonly lister: Lister,
    private readonly needs: ScanNeeds,
  ) {}

  /** Gives each of these children's parents by this link. */
  async follow(
    listing: Listing,
    link: Link,
    children: readonly ScannedResource[],
  ): Promise<ParentsOf> {
    const { region } = listing;
    if (link.parent === STACK) return this.stacksOf(listing, link.childNames, children);
    if (link.describes === "child") {
      await this.describe(listing, children);
      return (child) => [...link.childNames(child), ...unknown(link, region, child.factsUnread)];
    }
    if (!link.parentNames) return link.childNames;
    const hasNames = (child: ScannedResource): boolean => link.childNames(child).length > 0;
    // Excluding a kind is the way to stop its list being called.
    if (!children.some(hasNames) || this.needs.ignoresKind(link.parent, region)) return () => [];
    const name = [listing.kind.name, listing.kind.links?.indexOf(link), region].join(" ");
    const parentsOf = await remembered(this.searches, name, () => this.search(link, region));
    return (child) => (hasNames(child) ? parentsOf(child) : []);
  }

  /** Adds their kind's further facts to these resources, or why those could not be read. */
  describe({ aws, kind }: Listing, resources: readonly ScannedResource[]): Promise<void> {
    const { furtherFacts } = kind;
    if (!furtherFacts) return Promise.resolve();
    const read = async (batch: readonly ScannedResource[]): Promise<void> => {
      try {
        const byId = await furtherFacts.read(aws, batch);
        for (const it of batch) {
          const { facts, tags } = byId.get(it.id) ?? {};
          it.facts = { ...it.facts, ...facts };
          if (tags) this.describedTags.set(it, tags);
        }
      } catch (error) {
        endScanIfFatal(aws, error);
        if (!hasFault(error, "gone")) for (const it of batch) it.factsUnread = messageOf(error);
      }
    };
    return onceEach(this.descriptions, resources, (fresh) => {
      const groups = groupBy(fresh, ({ id }) => id.slice(0, id.indexOf("/") + 1));
      const batches = groups.flatMap((group) => chunks(group, furtherFacts.batch));
      return eachAtMost(WIDTH, batches, read);
    });
  }

  /** For a link that only the parents show, so that all of them have to be listed. */
  private async search(link: Link, region: string): Promise<ParentsOf> {
    const listing = await this.lister.listing(kindNamed(link.parent), region);
    const candidates = [...listing.resources.values()];
    if (link.describes) await this.describe(listing, candidates);
    const undescribed = link.describes && candidates.find((it) => it.factsUnread !== undefined);
    const missed = unknown(link, region, listing.incomplete ?? undescribed?.factsUnread);
    const idsOf = parentIdsAmong(link, candidates);
    return (child) => [...idsOf(child), ...missed];
  }

  private async stacksOf(
    { kind, region }: Listing,
    namesOf: Names,
    children: readonly ScannedResource[],
  ): Promise<ParentsOf> {
    const { home, regions, readsAll } = this.lister;
    const { inheritsKey = () => true } = this.needs;
    // A global resource can belong to a stack in any region.
    const searched = (region === GLOBAL ? regions : [region]).filter(
      (it) => !this.needs.ignoresKind(STACK, it),
    );
    const searches = searched.map(async (where) => {
      const reader = remembered(
        this.stackReaders,
        where,
        () => new StackReader(home, where, inheritsKey),
      );
      try {
        await (readsAll ? reader.readAll() : reader.readOnly(kind.name, children.map(namesOf)));
        return (child: ScannedResource) => reader.find(kind.name, namesOf(child)) ?? [];
      } catch (error) {
        endScanIfFatal(home, error);
        const missed = unknown({ parent: STACK }, where, messageOf(error));
        return () => missed;
      }
    });
    const finders = await Promise.all(searches);
    return (child) => finders.flatMap((find) => find(child));
  }
}

function unknown(
  { parent: kind }: Pick<Link, "parent">,
  region: string,
  failure?: string,
): Linked[] {
  return failure === undefined ? [] : [unreadParent({ kind, region, id: "" }, failure)];
}
