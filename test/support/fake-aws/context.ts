import { randomBytes } from "node:crypto";
import { noneAllows, objectionOf, tagPolicyRefusal } from "./governance";
import type { Identity } from "./identities";
import { BASELINE, exceedsCount, objectionTo } from "./limits";
import {
  errorsOf,
  iamPrefixOf,
  Refusal,
  type Kind,
  type Pairs,
  type Request,
  type Service,
} from "./service";
import type { Shelf, Stored } from "./store";
import type { Fault, InjectedError, Input, OneOrMany } from "./types";
import type { World } from "./world";

/** The members that page a list call, and AWS's bounds on the page size. */
export interface Paging {
  readonly token: string;
  readonly size?: string;
  readonly min?: number;
  readonly max: number;
  /** The size when none is asked for. Default: `max`. */
  readonly usual?: number;
  /** Where a larger size is accepted, but cut down to this. */
  readonly most?: number;
}

export interface Serving {
  readonly world: World;
  readonly service: Service;
  readonly request: Request;
  readonly input: Input;
  readonly caller: Identity;
  readonly region: string;
  readonly faults: readonly Fault[];
  readonly kindNamed: (name: string) => { kind: Kind; service: Service };
}

/** What an action works with: one request, seen from its account and region. */
export class Context {
  readonly world: World;
  readonly input: Input;
  readonly account: string;
  readonly region: string;
  readonly replyHeaders: Record<string, string> = {};
  /** The IAM actions that the request needs. */
  iamActions: readonly string[] = [];

  constructor(readonly serving: Serving) {
    this.world = serving.world;
    this.input = serving.input;
    this.account = serving.caller.account;
    this.region = serving.region;
  }

  invalid(message: string): Refusal {
    return new Refusal(errorsOf(this.serving.service).invalid, message);
  }

  /** Why IAM denies this request the action, if it does. */
  objection(action: string, resource: string): string | undefined {
    const asked = { action, resource, region: this.region, s3Prefix: this.input.prefix };
    return this.world.identities.objection(this.serving.caller, asked);
  }

  denial(
    action: string,
    resource: string,
    service = this.serving.service,
    objection = this.objection(action, resource) ?? noneAllows("identity-based policy", action),
  ): Refusal {
    const { terse } = this.world.identities.governance;
    const who = `User: ${this.serving.caller.arn} is not authorized to perform: ${action}`;
    // S3 alone puts the ARN in quotes.
    const where = action.startsWith("s3:") ? `"${resource}"` : resource;
    const reason = `${who} on resource: ${where} ${objection}`;
    const code = errorsOf(service).denied;
    if (service.name !== "ec2") return new Refusal(code, terse ? "Access Denied" : reason);
    const encoded = `Encoded authorization failure message: ${randomBytes(96).toString("base64url")}`;
    const sentences = [
      "You are not authorized to perform this operation",
      ...(terse ? [] : [reason]),
    ];
    return new Refusal(code, [...sentences, encoded].join(". "));
  }

  injected(error: InjectedError, action: string, resource: string, service = this.serving.service) {
    if (typeof error === "object") {
      return new Refusal([error.status ?? 400, error.code], error.message ?? "An injected fault");
    }
    if (error === "denied") return this.denial(action, resource, service);
    const message = error === "throttled" ? "Rate exceeded" : "Please try again";
    return new Refusal(errorsOf(service)[error], message);
  }

  /** The items of a list member, which must number between 1 and `max`. */
  batch<T = string>(member: string, items: readonly T[], max: number): readonly T[] {
    if (items.length >= 1 && items.length <= max) return items;
    throw this.invalid(`${member} must have between 1 and ${max} members`);
  }

  arn(rest: string): string {
    return `arn:${this.world.options.partition}:${rest}`;
  }

  /** By id or ARN, in the caller's account and region. */
  find(kinds: OneOrMany<string>, name: string): Stored | undefined {
    const { store } = this.world;
    const wanted = [kinds].flat();
    if (!name.startsWith("arn:"))
      return wanted.flatMap((kind) => store.withId(kind, name, this))[0];
    const resource = store.withArn(this.account, name);
    const here = resource && [this.region, "global"].includes(resource.region);
    return here && wanted.includes(resource.kind) ? resource : undefined;
  }

  /** Like `find`, but fails as the service does for a resource that is gone. */
  get(kind: string, name: string | undefined): Stored {
    if (!name) throw this.invalid("The request names no resource");
    const resource = this.find(kind, name);
    if (!resource) throw this.serving.kindNamed(kind).kind.gone(name);
    return resource;
  }

  /** Like `get`, for a member that takes nothing but an ARN. */
  getByArn(kind: string, arn: string | undefined): Stored {
    if (!arn?.startsWith("arn:")) throw this.invalid(`Invalid ARN: ${arn}`);
    return this.get(kind, arn);
  }

  all(kind: string): Stored[] {
    return this.world.store
      .shelves(kind, this)
      .flatMap(({ items }) => items.filter((r) => !r.removed));
  }

  page(kind: string, paging: Paging, keep: (resource: Stored) => boolean = () => true) {
    const shelves = this.world.store.shelves(kind, this);
    return this.pageOver(shelves, paging, (resource) => !resource.removed && keep(resource));
  }

  /** For a list whose token is the name of the last resource seen. */
  pageAfter(kind: string, paging: Paging): { items: Stored[]; next?: string } {
    const [shelf] = this.world.store.shelves(kind, this);
    const slot = (shelf?.byId.get(this.input[paging.token])?.slot ?? -1) + 1;
    const keep = (resource: Stored) => !resource.removed;
    const { items, next } = this.pageOfLists([shelf?.items ?? []], paging, keep, `page-0-${slot}`);
    return { items, next: next && items.at(-1)?.id };
  }

  pageOver(shelves: readonly Shelf[], paging: Paging, keep: (resource: Stored) => boolean) {
    return this.pageOfLists(
      shelves.map((shelf) => shelf.items),
      paging,
      keep,
    );
  }

  /** A token is a position, so a page costs only what it holds or passes over. */
  pageOfLists<T>(
    lists: readonly (readonly T[])[],
    paging: Paging,
    keep: (item: T) => boolean = () => true,
    from: string = this.input[paging.token] || "page-0-0",
  ): { items: T[]; next?: string } {
    const size = Math.min(
      this.sizeAsked(paging),
      paging.most ?? Infinity,
      this.world.options.pageSize,
    );
    const token = /^page-(\d+)-(\d+)$/.exec(from);
    if (!token) throw this.invalid(`Invalid ${paging.token}`);
    const items: T[] = [];
    for (let list = Number(token[1]), at = Number(token[2]); list < lists.length; list++, at = 0) {
      for (const source = lists[list] ?? []; at < source.length; at++) {
        const item = source[at] as T;
        if (!keep(item)) continue;
        if (items.length === size) return { items, next: `page-${list}-${at}` };
        items.push(item);
      }
    }
    return { items };
  }

  private sizeAsked({ size, min = 1, max, usual = max }: Paging) {
    if (!size || this.input[size] === undefined) return usual;
    const asked = Number(this.input[size]);
    if (asked >= min && asked <= max) return asked;
    throw this.invalid(`${size} must be between ${min} and ${max}`);
  }

  /** The tags that a merging write would leave, or the service's refusal of it. */
  tagsAfter(resource: Stored, set: Pairs, remove: readonly string[] = []) {
    const { kind, service } = this.serving.kindNamed(resource.kind);
    this.checkGovernance(service, resource, set, remove);
    const refusal = kind.refusesWrite?.(resource);
    if (refusal) throw refusal;
    const limits = { ...BASELINE, ...kind.limits };
    const objection = objectionTo(limits, resource, set, remove);
    if (objection) throw new Refusal(errorsOf(service).badTag, objection);
    const tags = new Map([...this.untouched(resource, set, remove), ...set]);
    for (const key of remove) tags.delete(key);
    if (set.length > 0 && exceedsCount(limits, tags)) {
      const message = `The maximum number of tags (${limits.maxTags}) has been reached`;
      throw new Refusal(errorsOf(service).tooManyTags, message);
    }
    return tags;
  }

  /** IAM's users and roles hold one spelling of a key: a write replaces or removes any other. */
  private untouched({ arn, tags }: Stored, set: Pairs, remove: readonly string[]) {
    if (!/:iam:[^:]*:\d*:(user|role)\//.test(arn)) return tags;
    const keys = [...set.map(([key]) => key), ...remove].map((key) => key.toLowerCase());
    if (new Set(keys.slice(0, set.length)).size < set.length) {
      const message = "Duplicate tag keys found. Please note that Tag keys are case insensitive.";
      throw new Refusal([400, "InvalidInput"], message);
    }
    return [...tags].filter(([key]) => !keys.includes(key.toLowerCase()));
  }

  /** The conditions on a write's keys and values, which only its service can read from the request. */
  private checkGovernance(
    service: Service,
    resource: Stored,
    set: Pairs,
    remove: readonly string[],
  ) {
    const prefix = iamPrefixOf(service);
    const onBehalf = service.taggingIam?.[set.length > 0 ? "tag" : "untag"] ?? [];
    const isThroughIndex = this.serving.service.name === "tagging";
    const { governance } = this.world.identities;
    for (const action of isThroughIndex
      ? onBehalf.map((one) => `${prefix}:${one}`)
      : this.iamActions) {
      const asked = { action, resource: resource.arn, region: this.region, set, remove };
      const objection = objectionOf(governance, { ...asked, resourceTags: resource.tags });
      if (objection) throw this.denial(action, resource.arn, service, objection);
    }
    const refusal = tagPolicyRefusal(governance, prefix, set);
    if (refusal) throw new Refusal(...refusal);
  }

  write(resource: Stored, set: Pairs, remove: readonly string[] = []) {
    this.world.store.setTags(resource, this.tagsAfter(resource, set, remove));
    this.serving.kindNamed(resource.kind).kind.afterWrite?.(resource, this);
  }
}
