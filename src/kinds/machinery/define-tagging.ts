import type { Scope } from "../../aws/calls/scope";
import { iamActionOf } from "../../aws/calls/service";
import { chunks } from "../../lists";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";
import type { Kind, Writable } from "./kind";
import { type LimitOptions, tagLimits } from "./limits";
import { listOf, valueAt } from "./paths";
import { collect, fill, KEY, type Request, send, VALUE, valuesOf } from "./request";
import { required, tagsFrom } from "./tag-shapes";

export type TagCalls = Pick<Kind, "read" | "tag" | "untag" | "retag">;
export type TagRequests = Readonly<Record<"read" | "tag" | "untag", Request>>;

/** How a service reads and writes tags. Its kinds share one. */
export interface Tagging extends TagCalls, Pick<Kind, "service" | "batch" | "limits" | "iam"> {
  readonly requests: TagRequests;
  readonly entries?: string;
}

export interface TaggingOptions<OutputPath = string> extends Pick<Kind, "batch"> {
  readonly limits?: LimitOptions;
  /** For a read of several resources: where each entry of the answer names its resource. */
  readonly entries?: OutputPath;
  /** A member that every answer to a read has, so that one without it does not mean "no tags". */
  readonly alwaysHas?: OutputPath;
  /** IAM actions beyond those of the three calls, and the resources to confine actions to. */
  readonly iam?: Partial<Kind["iam"]>;
  /** Says what a failed call really means, where its error is ambiguous. */
  readonly clarify?: (aws: Scope, target: Target, error: unknown) => Promise<unknown>;
  /** For a service with ways of its own: replaces calls, and may build on the declared ones. */
  readonly own?: (declared: TagCalls) => Partial<TagCalls>;
}

export function defineTagging(requests: TagRequests, options: TaggingOptions): Tagging {
  const { batch, entries, alwaysHas, iam, clarify, own } = options;

  async function call(
    aws: Scope,
    request: Request,
    targets: Target[],
    tags: Tags = new Map(),
  ): Promise<object[]> {
    const resources = targets.map((target) => valuesOf(aws, target));
    const pairs = Array.from(tags, ([key, value]) => ({ [KEY]: key, [VALUE]: value }));
    try {
      return await collect(send(aws, request, fill(request.input, resources, pairs)));
    } catch (error) {
      throw clarify && targets[0] ? await clarify(aws, targets[0], error) : error;
    }
  }

  function tagsIn(page: object, { id, arn }: Target): Tags {
    const path = String(requests.read.path);
    if (alwaysHas) required(valueAt(page, alwaysHas), "the tags of a resource");
    if (!entries) return tagsFrom(valueAt(page, path));
    const [list = "", name = ""] = entries.split(".");
    const entry = listOf(valueAt(page, list)).find((it) =>
      [id, arn].includes(String(valueAt(it, name))),
    );
    return tagsFrom(valueAt({ [list]: required(entry, "the tags of a resource") }, path));
  }

  async function write(
    aws: Scope,
    request: Request,
    targets: readonly Target[],
    tags: Tags,
  ): Promise<void> {
    for (const some of chunks(targets, batch?.write ?? 1)) await call(aws, request, some, tags);
  }

  const declared: TagCalls = {
    async read(aws, targets) {
      const found = new Map<string, Tags>();
      for (const some of chunks(targets, batch?.read ?? 1)) {
        const pages = await call(aws, requests.read, some);
        for (const it of some)
          found.set(it.id, new Map(pages.flatMap((page) => [...tagsIn(page, it)])));
      }
      return found;
    },
    tag: (aws, targets, tags) => write(aws, requests.tag, targets, tags),
    // Keyspaces wants the values too.
    untag: (aws, targets, keys) =>
      write(
        aws,
        requests.untag,
        targets,
        new Map(keys.map((key) => [key, targets[0]?.tags.get(key) ?? ""])),
      ),
  };

  return {
    ...declared,
    ...own?.(declared),
    requests,
    entries,
    service: requests.read.service,
    batch,
    limits: tagLimits(options.limits),
    iam: {
      ...iam,
      read: [...actionsOf([requests.read]), ...(iam?.read ?? [])],
      write: [...actionsOf([requests.tag, requests.untag]), ...(iam?.write ?? [])],
    },
  };
}

export function actionsOf(requests: readonly Request[]): string[] {
  return requests.map(({ service, call }) => iamActionOf(service, call));
}

/** A `read` from a function that takes one resource. */
export function readEach(read: (aws: Scope, target: Target) => Promise<Tags>): Kind["read"] {
  return async (aws, targets) => {
    const found = new Map<string, Tags>();
    for (const target of targets) found.set(target.id, await read(aws, target));
    return found;
  };
}

/** A `tag` or `untag` from a function that takes one resource. */
export function writeEach<Edits>(
  write: (aws: Scope, target: Writable, edits: Edits) => Promise<unknown>,
): (aws: Scope, targets: readonly Writable[], edits: Edits) => Promise<void> {
  return async (aws, targets, edits) => {
    for (const target of targets) await write(aws, target, edits);
  };
}
