import type { Context } from "../../aws/context";
import { kindNamed, KINDS } from "../../aws/kinds";
import type { Kind, Listed, Target } from "../../aws/kinds/kind";
import { GLOBAL } from "../../aws/scope";
import type { Session } from "../../aws/session";
import type { Rules, Subject } from "../../rules/types";
import type { Tags } from "../../tags";
import type { ProgressMeter } from "../progress";
import { screenChanges } from "../screen";
import { inheritedBy, lacksInheritedTag } from "./inherit";
import { listAll, type Listing } from "./list";
import { readShelf } from "./read-shelf";
import { confirm, seenOf, type Seen, type Shelf } from "./shelf";

/** The region of a bucket that could not be located. */
export const UNKNOWN_REGION = "unknown";

/** Lists and reads each kind in each region once, whether it is managed or only a parent. */
export class Scanner {
  private readonly listings = new Map<string, Promise<Listing>>();
  private readonly opened = new Map<string, Promise<Shelf>>();
  private readonly shelves = new Map<string, Shelf>();
  private readonly reads = new Map<Shelf, Promise<void>>();

  constructor(
    private readonly session: Session,
    private readonly context: Context,
    private readonly rules: Rules,
    private readonly managed: readonly Kind[],
    private readonly meter: ProgressMeter,
    /** Asking about a resource by name is a reason to read it, excluded or not. */
    private readonly isAskedFor?: (target: Target) => boolean,
  ) {}

  /** The managed shelves, listed but not read. */
  list(regions: readonly string[]): Promise<Shelf>[] {
    return this.managed
      .filter(({ partitions }) => partitions?.includes(this.session.partition) ?? true)
      .flatMap((kind) => {
        const places = {
          regional: regions,
          global: [GLOBAL],
          account: [...regions, UNKNOWN_REGION],
        };
        return places[kind.reach].map((region) => this.open(kind, region, regions[0]));
      });
  }

  /** Learns the tags of a whole shelf, and of the parents that its resources need. */
  async read(shelf: Shelf): Promise<void> {
    let reading = this.reads.get(shelf);
    reading ??= readShelf(shelf, this.meter, async (resources) => {
      await this.readParents(shelf, resources);
      return resources.filter((seen) => this.isCandidate(shelf, seen));
    }).then(() => this.readParents(shelf, [...shelf.resources.values()]));
    this.reads.set(shelf, reading);
    await reading;
  }

  async readExactly(shelf: Shelf, resources: readonly Seen[]): Promise<void> {
    if (!shelf.kind.indexOnly) await confirm(shelf, resources, this.meter);
    await this.readParents(shelf, resources);
  }

  subjectOf(shelf: Shelf, seen: Seen, tags: Tags): Subject {
    const inherited = inheritedBy(this.rules, shelf, seen, {
      shelfOf: (kind) => this.shelves.get(`${kind} ${shelf.region}`),
      subjectOf: this.subjectOf.bind(this),
    });
    const { id, keyElements } = seen;
    return { kind: shelf.kind.name, id, keyElements, tags, ...(inherited && { inherited }) };
  }

  private isCandidate(shelf: Shelf, seen: Seen): boolean {
    if (!seen.tags) return false;
    const subject = this.subjectOf(shelf, seen, seen.tags);
    const { changes } = this.rules.evaluate(subject);
    if (changes.length === 0 || this.rules.excludes(subject)) return false;
    return screenChanges(shelf.kind.limits, seen.tags, changes, seen).allowed.length > 0;
  }

  /** A child's write is never checked against its parent again, so the index's word will not do. */
  private async readParents(shelf: Shelf, resources: readonly Seen[]): Promise<void> {
    const heirs = resources.filter((seen) => lacksInheritedTag(this.rules, shelf, seen));
    const parents = heirs.flatMap((seen) => seen.parents ?? []);
    for (const name of new Set(parents.map(({ kind }) => kind))) {
      const parentShelf = await this.open(kindNamed(name), shelf.region);
      if (this.managed.includes(parentShelf.kind)) await this.read(parentShelf);
      const ids = new Set(parents.flatMap(({ kind, id }) => (kind === name ? [id] : [])));
      const needed = [...ids].flatMap((id) => parentShelf.resources.get(id) ?? []);
      await this.readExactly(parentShelf, needed);
    }
  }

  private open(kind: Kind, region: string, firstRegion = region): Promise<Shelf> {
    const name = `${kind.name} ${region}`;
    const opening = this.opened.get(name) ?? this.stock(kind, region, firstRegion);
    this.opened.set(name, opening);
    return opening;
  }

  private async stock(kind: Kind, region: string, firstRegion: string): Promise<Shelf> {
    const { session, context, rules } = this;
    const spansRegions = kind.reach === "account";
    const listing = await this.listing(kind, spansRegions ? firstRegion : region);
    const isHere = (listed: Listed): boolean =>
      !spansRegions || (listed.region ?? UNKNOWN_REGION) === region;
    const resources = new Map<string, Seen>();
    const isCovered = this.coveredByAdapter(kind);
    for (const listed of listing.resources) {
      if (!isHere(listed) || isCovered(listed)) continue;
      const excluded = !this.isAskedFor?.(listed) && isExcluded(rules, kind, listed);
      resources.set(listed.id, seenOf(listed, excluded, kind.indexOnly === true));
    }
    const matters = region !== UNKNOWN_REGION && !rules.excludesKind(kind.name);
    const incomplete = matters ? listing.incomplete : undefined;
    const shelf = { session, context, kind, region, resources, incomplete };
    this.shelves.set(`${kind.name} ${region}`, shelf);
    return shelf;
  }

  private listing(kind: Kind, region: string): Promise<Listing> {
    const lane = { session: this.session, context: this.context, kind, region };
    if (kind.reach !== "account") return listAll(lane);
    const listing = this.listings.get(kind.name) ?? listAll(lane);
    this.listings.set(kind.name, listing);
    return listing;
  }

  /** An indexed kind leaves alone what another kind manages. */
  private coveredByAdapter(kind: Kind): (listed: Listed) => boolean {
    const adapters = this.managed.filter((other) => kind.indexOnly && !other.indexOnly);
    return ({ arn }) => adapters.some(({ arnPattern }) => arnPattern.test(arn));
  }
}

/** An exclusion written for a resource's own kind or name holds when an indexed kind finds it. */
function isExcluded(rules: Rules, kind: Kind, listed: Listed): boolean {
  if (!kind.indexOnly) return rules.excludesId(kind.name, listed.id);
  const { arn, keyElements, tags = new Map<string, string>() } = listed;
  const kinds = [kind, ...KINDS.filter(({ arnPattern }) => arnPattern.test(arn))];
  // Which part of the ARN is the id differs by kind.
  const ids = [listed.id, ...keyElements.flatMap((name) => [name, ...name.split(/[/:]/)])];
  return kinds.some(({ name }) =>
    ids.some((id) => rules.excludes({ kind: name, id, keyElements, tags })),
  );
}
