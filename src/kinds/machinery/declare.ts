import type { Scope } from "../../aws/calls/scope";
import type { ActionOf, InputOf, OutputOf, Rate, Service } from "../../aws/calls/service";
import type { Listing } from "./kind-spec";
import { defineTagging, type Tagging, type TaggingOptions } from "./define-tagging";
import { type ItemAt, listOf, type Path, type TagsPath, type TextPath, valueAt } from "./paths";
import { fill, type Request, send } from "./request";

export { defineKind } from "./define-kind";
export { ACCOUNT, ARN, ID, KEY, KEYS, LOWER_PAIRS, MAP, PAIRS, VALUE } from "./request";
export { NAME, PARENT, PARENT_ARN } from "./request";

type Call<Sdk> = ActionOf<Sdk> & string;
type TokenOf<Input, Output> =
  | (keyof Input & keyof Output & string)
  | readonly [keyof Input & string, TextPath<Output>, Path<Output, boolean>?];

/** A service whose calls are declared as data, which the compiler checks against the SDK's types. */
export interface DeclaredService<Sdk> extends Service<Sdk> {
  list<C extends Call<Sdk>, At extends Path<OutputOf<Sdk, C>, readonly unknown[]>>(
    call: C,
    input: InputOf<Sdk, C>,
    items: At | readonly At[],
    token?: TokenOf<InputOf<Sdk, C>, OutputOf<Sdk, C>>,
  ): Listing<ItemAt<OutputOf<Sdk, C>, At>>;

  /** For a listing that says too little of each item. */
  described<Item, C extends Call<Sdk>, At extends keyof OutputOf<Sdk, C> & string>(
    listing: Listing<Item>,
    describe: readonly [call: C, input: InputOf<Sdk, C>, item: At],
  ): Listing<Item & ItemAt<OutputOf<Sdk, C>, At>>;

  tagging<Read extends Call<Sdk>, Tag extends Call<Sdk>, Untag extends Call<Sdk>>(
    spec: TaggingOptions<Path<OutputOf<Sdk, Read>, unknown>> & {
      readonly read: readonly [
        call: Read,
        input: InputOf<Sdk, Read>,
        tags: TagsPath<OutputOf<Sdk, Read>>,
        token?: TokenOf<InputOf<Sdk, Read>, OutputOf<Sdk, Read>>,
      ];
      readonly tag: readonly [call: Tag, input: InputOf<Sdk, Tag>];
      readonly untag: readonly [call: Untag, input: InputOf<Sdk, Untag>];
    },
  ): Tagging;
}

interface ServiceSpec<Sdk> extends Partial<Service<Sdk>> {
  /** `endpointId` and `iamPrefix` default to the first. */
  readonly names: Service["names"];
  readonly load: () => Sdk;
  /** The rate of each declared call that `rates` leaves out. */
  readonly rate?: Rate;
}

export function defineService<Sdk>({ rate, ...spec }: ServiceSpec<Sdk>): DeclaredService<Sdk> {
  const writes = [...(spec.writes ?? [])];
  const rates = { ...spec.rates };
  let client: string | undefined;
  function requestOf([call, input, path, token]: readonly unknown[]): Request {
    if (rate) rates[String(call)] ??= rate;
    return { service, call, input, path, token } as Request;
  }
  const service: DeclaredService<Sdk> = {
    endpointId: spec.names[0].toUpperCase(),
    iamPrefix: spec.names[0],
    gone: /^(Resource)?NotFoundException:/,
    get client() {
      // Once, since EC2's package has thousands of names.
      client ??= Object.keys(spec.load() as object).find((name) => /^[A-Z]\w+Client$/.test(name));
      return client ?? "";
    },
    ...{ ...spec, writes, rates },
    list: (...declared) => listingOf(requestOf(declared)),
    described: (listing, describe) => ({ ...listing, describe: requestOf(describe) }) as never,
    tagging({ read, tag, untag, ...options }) {
      writes.push(tag[0], untag[0]);
      const requests = { read: requestOf(read), tag: requestOf(tag), untag: requestOf(untag) };
      return defineTagging(requests, options);
    },
  };
  return service;
}

function listingOf<Item>(request: Request): Listing<Item> {
  return {
    requests: [request],
    async *pages(aws, input, values = {}) {
      const declared = fill(request.input, [values]) as object;
      for await (const page of send(aws, request, { ...declared, ...input })) {
        const items = listOf(request.path).flatMap((path) => listOf(valueAt(page, path)));
        yield items.map((item) => (typeof item === "string" ? { ".": item } : item) as Item);
      }
    },
  };
}

/** A listing whose pages need further calls. */
export function refined<Found, Item>(
  { requests, pages }: Listing<Found>,
  refine: (aws: Scope, page: readonly Found[]) => Promise<Item[]>[],
): Listing<Item> {
  return {
    requests,
    async *pages(aws) {
      for await (const page of pages(aws)) yield (await Promise.all(refine(aws, page))).flat();
    },
  };
}
