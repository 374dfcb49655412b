import type { Credentials } from "../identity/credentials";
import { regionOf, type Profile } from "../identity/profile";
import type { AwsSettings } from "../identity/settings";
import { DEFAULT_BOUNDS, type Bounds } from "./bounds";
import type { CallCounts } from "./call-record";
import type { Client } from "./client";
import { RegionAccess } from "./denied-regions";
import { retryPolicyOf, type RetryPolicy } from "./retry";
import type { Service } from "./service";
import { Transport } from "./transport";

/** The way to one account: the settings, resolved, and the credentials that sign its calls. */
export interface Connection {
  /** Empty until STS has named the account. */
  readonly accountId: string;
  readonly partition: string;
  /** The home region. */
  readonly region: string;
  readonly settings: AwsSettings;
  readonly profile: Profile;
  readonly bounds: Bounds;
  readonly retry: RetryPolicy;
  readonly transport: Transport;
  /** None for a call that is not signed. */
  readonly credentials?: Credentials;
  /** For a member of an organization: the connection that assumed its role, and that reaches the journal. */
  readonly caller?: Connection;
  /** By region. Each is created at its first call. */
  readonly clients: Map<Service, Map<string, Client>>;
  readonly calls: { -readonly [Name in keyof CallCounts]: number };
  /** What the user should hear once, however often it comes up. */
  readonly notices: Set<string>;
  /** The shortcuts that have been given up. */
  readonly avoided: Set<string>;
  readonly regionAccess: RegionAccess;
  readonly close: () => void;
}

export function openConnection(settings: AwsSettings, profile: Profile): Connection {
  // The notice is about future SDK releases, and would land in every preview's Diagnostics.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const bounds = { ...DEFAULT_BOUNDS, ...settings.bounds };
  const [region, retry] = [regionOf(settings, profile), retryPolicyOf(settings.retry)];
  const transport = new Transport(settings, profile, bounds);
  return {
    ...{ accountId: "", partition: "", region, settings, profile, bounds, retry, transport },
    clients: new Map(),
    calls: { calls: 0, retries: 0, throttles: 0 },
    notices: new Set(),
    avoided: new Set(),
    regionAccess: new RegionAccess(),
    close: transport.close.bind(transport),
  };
}

/** The same network and counts, under other credentials. */
export function signedBy(connection: Connection, credentials: Credentials): Connection {
  return { ...connection, credentials, clients: new Map() };
}
