import type { Fields, Place, Resource } from "./types";

type Tags = ReadonlyMap<string, string>;

export interface Stored extends Resource {
  /** Replaced on a write, never edited, so that a frozen index can share it. */
  tags: Tags;
  /** As in the Tagging API's filters: `ec2:instance`. */
  readonly type: string;
  /** Its place on its shelf. */
  readonly slot: number;
  everTagged: boolean;
  removed?: boolean;
  /** What the index showed when it was frozen. */
  frozenTags?: Tags;
  /** `Date.now()` until which an update that a tag write started is running. */
  updatingUntil?: number;
  objects?: Map<string, Buffer>;
}

/** The resources of one kind, account and region. Removed ones keep their slot for page tokens. */
export interface Shelf {
  readonly kind: string;
  readonly account: string;
  readonly region: string;
  readonly items: Stored[];
  readonly byId: Map<string, Stored>;
  readonly types: Set<string>;
}

function typeOf(arn: string) {
  const [, , service = "", , , ...rest] = arn.split(":");
  if (service === "s3") return "s3:bucket";
  const type = /^\/?([^/:]+)[/:]/.exec(rest.join(":"))?.[1];
  return type ? `${service}:${type}` : service;
}

export class Store {
  private readonly shelvesByKind = new Map<string, Shelf[]>();
  /** Keyed by account too, as some ARNs name none. Removed resources stay. */
  private readonly byArn = new Map<string, Stored>();
  private frozen = false;

  add(resource: Resource): Stored {
    const { kind, id, account, region, arn, tags } = resource;
    if (this.withArn(account, arn)) throw new Error(`The fake AWS already has ${arn}`);

    let [shelf] = this.shelves(kind, { account, region });
    if (!shelf) {
      shelf = { kind, account, region, items: [], byId: new Map(), types: new Set() };
      this.shelvesByKind.set(kind, [...this.shelves(kind), shelf]);
    }
    const stored = {
      ...resource,
      type: typeOf(arn),
      slot: shelf.items.length,
      everTagged: tags.size > 0,
    };
    shelf.items.push(stored);
    shelf.byId.set(id, stored);
    shelf.types.add(stored.type);
    this.byArn.set(`${account} ${arn}`, stored);
    return stored;
  }

  /** Without a kind: those of all kinds. */
  shelves(kind: string | undefined, { account, region }: Place = {}): Shelf[] {
    const shelves = kind ? this.shelvesByKind.get(kind) : [...this.shelvesByKind.values()].flat();
    return (shelves ?? []).filter(
      (shelf) =>
        (account === undefined || shelf.account === account) &&
        (region === undefined || shelf.region === region || shelf.region === "global"),
    );
  }

  all(kind?: string): Stored[] {
    return this.shelves(kind).flatMap((shelf) => shelf.items.filter((item) => !item.removed));
  }

  withId(kind: string, id: string, place?: Place): Stored[] {
    return this.shelves(kind, place)
      .flatMap((shelf) => shelf.byId.get(id) ?? [])
      .filter((resource) => !resource.removed);
  }

  withArn(account: string, arn: string): Stored | undefined {
    const resource = this.onceWithArn(account, arn);
    return resource?.removed ? undefined : resource;
  }

  /** Like `withArn`, but finds removed resources too. */
  onceWithArn(account: string, arn: string): Stored | undefined {
    return this.byArn.get(`${account} ${arn}`);
  }

  setTags(resource: Stored, tags: Tags) {
    resource.tags = tags;
    resource.everTagged ||= tags.size > 0;
  }

  update(resource: Stored, fields: Fields) {
    Object.assign(resource, fields);
    if (fields.state) resource.updatingUntil = undefined;
  }

  /** What the Tagging API shows of a resource; undefined if it leaves it out. */
  indexed(resource: Stored): Tags | undefined {
    if (this.frozen) return resource.frozenTags;
    return resource.everTagged && !resource.removed && !resource.owner ? resource.tags : undefined;
  }

  freezeIndex() {
    this.frozen = false;
    for (const shelf of this.shelves(undefined)) {
      for (const resource of shelf.items) resource.frozenTags = this.indexed(resource);
    }
    this.frozen = true;
  }

  thawIndex() {
    this.frozen = false;
  }
}
