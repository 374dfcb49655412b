import { DEFAULT_BOUNDS, type Bounds } from "./bounds";
import type { CallCounts } from "./call-record";
import { endpointOf, fromEnv, loadProfile, regionOf, type Profile } from "./profile";
import { retryPolicyOf, type RetryPolicy } from "./retry";
import type { Service } from "./service";
import type { AwsSettings } from "./settings";
import { Transport } from "./transport";

/** The settings, resolved: all that calls share, whichever credentials sign them. */
export interface Connection {
  readonly settings: AwsSettings;
  readonly profile: Profile;
  readonly region: string;
  readonly bounds: Bounds;
  readonly retry: RetryPolicy;
  readonly transport: Transport;
  readonly counts: { -readonly [Name in keyof CallCounts]: number };
}

export async function openConnection(settings: AwsSettings): Promise<Connection> {
  // The notice is about future SDK releases, and would land in every preview's Diagnostics.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const profile = await loadProfile(settings);
  const bounds = { ...DEFAULT_BOUNDS, ...settings.bounds };
  return {
    settings,
    profile,
    bounds,
    region: regionOf(settings, profile),
    retry: retryPolicyOf(settings.retry),
    transport: new Transport(settings, profile, bounds),
    counts: { calls: 0, retries: 0, throttles: 0 },
  };
}

export function clientOptions(connection: Connection, service: Service, region: string): object {
  const { settings, profile } = connection;
  const endpoint = endpointOf(service, settings, profile);
  // The SDK refuses these variants together with a custom endpoint, which is the more exact wish.
  const variant = (setting: boolean | undefined, name: string): boolean =>
    endpoint === undefined &&
    (setting ?? (fromEnv(`AWS_${name.toUpperCase()}`) ?? profile.values[name]) === "true");
  return {
    region,
    endpoint,
    ignoreConfiguredEndpointUrls: true,
    useFipsEndpoint: variant(settings.useFipsEndpoint, "use_fips_endpoint"),
    useDualstackEndpoint: variant(settings.useDualstackEndpoint, "use_dualstack_endpoint"),
    requestHandler: connection.transport,
    // Retries are the caller's, so that each is paced, seen by the hook and held to the deadline.
    maxAttempts: 1,
    retryMode: "standard",
    // `auto` would ask the instance metadata service.
    defaultsMode: "legacy",
    cacheMiddleware: true,
    ...service.clientOptions?.(endpoint),
  };
}
