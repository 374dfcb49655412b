import type { Scope } from "../../aws/calls/scope";
import type { Service } from "../../aws/calls/service";
import type { Target } from "../../resources";
import { listOf, valueAt } from "./paths";
import { required } from "./tag-shapes";

// A declared input is a sample of the real one, with these in place of what varies.
export const [ID, ARN, KEY, VALUE] = ["{id}", "{arn}", "{key}", "{value}"] as const;
export const ACCOUNT = "{account}";
/** Of the id `PARENT/NAME`; in a listing per parent, that parent. */
export const [PARENT, NAME, PARENT_ARN] = ["{parent}", "{name}", "{parentArn}"] as const;
export const PAIRS = [{ Key: KEY, Value: VALUE }];
export const LOWER_PAIRS = [{ key: KEY, value: VALUE }];
export const MAP = { [KEY]: VALUE };
export const KEYS = [KEY];

export type Values = Readonly<Record<string, string | undefined>>;

export function valuesOf(
  aws: Scope,
  { id, arn, details }: Partial<Target> & { id: string },
): Values {
  const slash = id.indexOf("/");
  return {
    [ID]: id,
    [ARN]: arn,
    [PARENT]: id.slice(0, Math.max(slash, 0)),
    [NAME]: id.slice(slash + 1),
    [ACCOUNT]: aws.accountId,
    "{region}": aws.region,
    "{url}": details?.url,
  };
}

/**
 * The token's name, if that is the same both ways; or its input member and its output path, whose
 * last value counts, and perhaps the path of a flag that is false on the last page.
 */
export type Token = string | readonly [input: string, output: string, more?: string];

/** A call as declared. The fake AWS and the tests read these too. */
export interface Request {
  readonly service: Service;
  readonly call: string;
  readonly input: object;
  /** Where the output has the items or the tags. */
  readonly path?: string | readonly string[];
  readonly token?: Token;
}

/** The real input. What holds `KEY` repeats for each tag, `[ID]` and `[ARN]` for each resource. */
export function fill(sample: unknown, resources: Values[], tags: Values[] = []): unknown {
  const [first] = resources;
  if (typeof sample === "string") return sample.startsWith("{") ? first?.[sample] : sample;
  if (typeof sample !== "object" || sample === null) return sample;
  if (KEY in sample) return Object.fromEntries(tags.map((tag) => [tag[KEY] ?? "", tag[VALUE]]));
  if (!Array.isArray(sample)) {
    const members = Object.entries(sample);
    return Object.fromEntries(members.map(([name, it]) => [name, fill(it, resources, tags)]));
  }
  return sample.flatMap((each: unknown) => {
    if (each === ID || each === ARN) return resources.map((resource) => resource[each]);
    const repeats = JSON.stringify(each).includes(KEY) ? tags : [{}];
    return repeats.map((tag) => fill(each, [{ ...first, ...tag }]));
  });
}

/** Sends a request, and again for each further page. */
export async function* send(aws: Scope, request: Request, input: unknown): AsyncIterable<object> {
  const [service, call] = [request.service as Service<never>, request.call as never];
  if (request.token === undefined) {
    yield await aws.call(service, call, input as never);
    return;
  }
  const [member = "", output = member, more] = listOf<string | undefined>(request.token);
  yield* aws.pages(service, call, input as never, member, (page) => {
    const hasMore = more && valueAt(page, more);
    const token = listOf(valueAt(page, output)).at(-1) as string | undefined;
    if (hasMore === true) return required(token, "a token for the next page");
    return hasMore === false ? undefined : token;
  });
}

export async function collect<T>(
  pages: AsyncIterable<T | readonly T[]>,
  all: T[] = [],
): Promise<T[]> {
  for await (const page of pages) for (const item of listOf(page)) all.push(item);
  return all;
}
