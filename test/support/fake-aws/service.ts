import type { IncomingHttpHeaders } from "node:http";
import type { Context } from "./context";
import type { Limits } from "./limits";
import type { Stored } from "./store";
import type { Input, OneOrMany, Rate, ResourceInput, ServiceName } from "./types";

export interface Request {
  readonly method: string;
  readonly origin: string;
  /** Still percent-encoded. */
  readonly path: string;
  readonly query: URLSearchParams;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

export interface Reply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | Buffer;
}

export type ErrorCode = readonly [status: number, code: string];

/** An error as AWS would send it. Anything else that is thrown is a defect of the fake. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;

  constructor(
    [status, code]: ErrorCode,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

export type Errors = Readonly<
  Record<
    "denied" | "throttled" | "internal" | "unavailable" | "invalid" | "expired" | "unknownKey",
    ErrorCode
  > & { badTag?: ErrorCode; tooManyTags?: ErrorCode }
>;

export interface Protocol {
  /** What its services answer unless they say otherwise. */
  readonly errors: Errors;
  decode(request: Request, actions: Service["actions"]): { action: string; input: Input };
  encode(action: string, output: unknown, requestId: string): Omit<Reply, "status">;
  encodeError(refusal: Refusal, requestId: string): Omit<Reply, "status">;
}

export interface Action {
  /** For REST protocols, such as `GET /{Bucket}?tagging`. */
  readonly route?: string;
  readonly status?: number;
  /** The body is data, not members. */
  readonly rawBody?: boolean;
  /** The IAM actions that it needs, without their prefix. Default: its own name. */
  readonly iam?: string | ((input: Input) => readonly string[]);
  /** The ARN that a policy must allow. Default: those of the resources that it names, or `*`. */
  readonly iamResource?: (cx: Context) => string;
  /** A further IAM action that it needs on the resources that it names. */
  readonly alsoIam?: string;
  /** What it answers to a caller without permission, where that is not an error. */
  readonly whenDenied?: object;
  /** The published rate. Actions with one `shared` name draw on one bucket. */
  readonly rate?: PublishedRate | ((input: Input) => PublishedRate);
  readonly write?: boolean;
  /** The ids or ARNs of the resources that it names. */
  readonly names?: (input: Input) => OneOrMany<string> | undefined;
  readonly run: (cx: Context) => unknown;
}

export type PublishedRate = Rate & { readonly shared?: string };

export interface Kind {
  /** What follows `arn:<partition>:`. */
  readonly arn: (resource: ResourceInput & { region: string; account: string }) => string;
  readonly global?: boolean;
  /** GetResources never shows it. */
  readonly unindexed?: boolean;
  readonly limits?: Partial<Limits>;
  /** The tags that AWS sets itself. */
  readonly ownTags?: (resource: ResourceInput) => Record<string, string>;
  readonly gone: (name: string) => Refusal;
  /** Why it takes no tags at present. */
  readonly refusesWrite?: (resource: Stored) => Refusal | undefined;
  readonly afterWrite?: (resource: Stored, cx: Context) => void;
}

export interface Service {
  readonly name: ServiceName;
  /** Its name in signatures and IAM actions, where that differs from `name`. */
  readonly signingName?: string;
  readonly iamPrefix?: string;
  /** Tells apart the services that share a signing name. */
  readonly claims?: (request: Request) => boolean;
  readonly protocol: Protocol;
  readonly errors?: Partial<Errors>;
  /** What the Tagging API's TagResources and UntagResources need of this service. */
  readonly taggingIam?: { readonly tag: readonly string[]; readonly untag: readonly string[] };
  readonly kinds?: Readonly<Record<string, Kind>>;
  readonly actions: Readonly<Record<string, Action>>;
}

export function errorsOf(service: Service): Required<Errors> {
  const errors = { ...service.protocol.errors, ...service.errors };
  return { badTag: errors.invalid, tooManyTags: errors.invalid, ...errors };
}

export function iamPrefixOf(service: Service): string {
  return service.iamPrefix ?? service.signingName ?? service.name;
}

/** A list however the wire gave it: absent, an empty element, a lone item or several. */
export function many<T = string>(value: OneOrMany<T> | "" | undefined): T[] {
  if (value === undefined || value === "") return [];
  return Array.isArray(value) ? (value as T[]) : [value as T];
}

export type Pairs = readonly (readonly [string, string])[];

export function pairsOf(tagList: unknown): Pairs {
  return many(tagList as { Key: string; Value?: string }[]).map((tag) => [
    tag.Key,
    tag.Value ?? "",
  ]);
}

export function tagList(tags: Iterable<readonly [string, string]>) {
  return Array.from(tags, ([Key, Value]) => ({ Key, Value }));
}

export const CREATED = "2020-01-01T00:00:00.000Z";
export const CREATED_SECONDS = Date.parse(CREATED) / 1000;
