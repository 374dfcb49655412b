export interface Rate {
  readonly perSecond: number;
  /** Calls allowed at once after a quiet spell. Defaults to `perSecond`. */
  readonly burst?: number;
}

/** One AWS API: how to load its client, how fast it may be called, and what its errors mean. */
export interface Service<Sdk = unknown> {
  /** Its names in `aws:endpoints`. The first is also its name in logs. */
  readonly names: readonly [string, ...string[]];
  /** The ID in `AWS_ENDPOINT_URL_<ID>`. */
  readonly endpointId: string;
  /** For an API whose hosts are not those of `endpointId`: the regions that are known to have one. */
  readonly knownRegions?: readonly string[];
  readonly iamPrefix: string;
  /** The IAM action, without its prefix, of each call that is not named after it. */
  readonly iamActions?: Readonly<Record<string, string>>;
  /** Requires the SDK package. It runs at the first call, so that unused clients cost nothing. */
  readonly load: () => Sdk;
  /** The name of the client class in that package. */
  readonly client: string;
  /** Client options beyond the shared ones, given the custom endpoint if there is one. */
  readonly clientOptions?: (endpoint: string | undefined) => object;
  /** Reads a streamed body into the output, so that this counts as part of the attempt. */
  readonly receive?: (output: object) => Promise<void>;
  /** The calls that change something. They rest on a fresh read, and may land without a reply. */
  readonly writes?: readonly string[];
  /** Published rates by call. A call without one is paced only once it has been throttled. */
  readonly rates?: Readonly<Record<string, Rate>>;
  /** One quota for all calls without a rate of their own, shared by services of one `iamPrefix`. */
  readonly sharedRate?: Rate;
  /** Matched against `Name: message` of an error: the resource no longer exists. */
  readonly gone?: RegExp;
  /** Likewise: the resource refuses tags for now. */
  readonly busy?: RegExp;
  /** Likewise: another write holds the resource for a moment. It is tried again, and then `busy`. */
  readonly contended?: RegExp;
  /** Likewise: a refusal for good, although the SDK would retry it. */
  readonly final?: RegExp;
  /** Likewise: throttling, under a name that the SDK does not know. */
  readonly throttled?: RegExp;
  /** Likewise: an internal error that is worth a retry, although its status is 400. */
  readonly transient?: RegExp;
}

export type ActionOf<Sdk> = keyof Sdk extends infer Name
  ? Name extends `${infer Action}Command`
    ? Action
    : never
  : never;

type CommandOf<Sdk, Action extends string> = Sdk[`${Action}Command` &
  keyof Sdk] extends abstract new (...input: never) => infer Command
  ? Command
  : never;

export type InputOf<Sdk, Action extends string> =
  CommandOf<Sdk, Action> extends { input: infer Input } ? Input : never;

export type OutputOf<Sdk, Action extends string> =
  CommandOf<Sdk, Action> extends {
    resolveMiddleware(...args: never): (...args: never) => Promise<{ output: infer Output }>;
  }
    ? Output
    : never;

export function iamActionOf(service: Service, action: string): string {
  return `${service.iamPrefix}:${service.iamActions?.[action] ?? action}`;
}
