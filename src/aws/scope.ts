import type { ActionOf, InputOf, OutputOf, Service } from "./service";

/** The region of resources that have none, such as CloudFront distributions. */
export const GLOBAL = "global";

/**
 * The only way to call AWS: one account and region, bound to a context. Calls are paced, retried,
 * bounded and reported, and fail with an `AwsError`.
 */
export interface Scope {
  readonly accountId: string;
  readonly partition: string;
  /** Where calls go. For `GLOBAL`, the region that serves the partition's global services. */
  readonly region: string;

  /** An input given as a function is built anew for every attempt. */
  call<Sdk, Action extends ActionOf<Sdk> & string>(
    service: Service<Sdk>,
    action: Action,
    input: InputOf<Sdk, Action> | (() => Promise<InputOf<Sdk, Action>>),
  ): Promise<OutputOf<Sdk, Action>>;

  /** Every page: the output's `next` token goes into the input's `token` field until it is absent. */
  pages<Sdk, Action extends ActionOf<Sdk> & string>(
    service: Service<Sdk>,
    action: Action,
    input: InputOf<Sdk, Action>,
    token: keyof InputOf<Sdk, Action>,
    next: (page: OutputOf<Sdk, Action>) => string | undefined,
  ): AsyncIterable<OutputOf<Sdk, Action>>;

  inRegion(region: string): Scope;
  hasCustomEndpoint(service: Service): boolean;

  /** Whether `avoid` was called for this shortcut in this region. */
  avoids(shortcut: string): boolean;
  /** Gives up a shortcut in this region for the rest of the session, and tells the user once. */
  avoid(shortcut: string, notice: string): void;
}
