import type { AwsCredentialIdentity } from "@smithy/types";
import { endpointOf, fromEnv } from "../identity/profile";
import { Breaker } from "./breaker";
import type { Client, Operation, SdkClient, SdkPackage } from "./client";
import type { Connection } from "./connection";
import { pacerFor } from "./pacer";
import { createRetryStrategy } from "./retry";
import type { Service } from "./service";

export function operationOf(
  connection: Connection,
  service: Service,
  region: string,
  action: string,
): Operation {
  const { sdk, client, strategy, host, operations } = clientOf(connection, service, region);
  let operation = operations.get(action);
  if (!operation) {
    const { settings, profile, bounds, accountId } = connection;
    const endpoint = endpointOf(service, settings, profile);
    const ownRate = service.rates?.[action];
    const quota = ownRate || !service.sharedRate ? [service.names[0], action] : [service.iamPrefix];
    const key = [endpoint, accountId, region, ...quota].join(" ");
    operation = {
      service,
      region,
      action,
      strategy,
      host,
      pacer: pacerFor(key, ownRate ?? service.sharedRate),
      breaker: new Breaker(bounds.patience),
      async send(input, abortSignal) {
        const command = construct(sdk, `${action}Command`, input);
        const output = await client.send(command, { abortSignal });
        await service.receive?.(output);
        return output;
      },
    };
    operations.set(action, operation);
  }
  return operation;
}

function clientOf(connection: Connection, service: Service, region: string): Client {
  const byRegion = connection.clients.get(service) ?? new Map<string, Client>();
  let client = byRegion.get(region);
  if (!client) {
    const sdk = service.load() as SdkPackage;
    client = {
      sdk,
      client: construct(sdk, service.client, optionsOf(connection, service, region)) as SdkClient,
      strategy: createRetryStrategy(connection.retry),
      host: { hasAnswered: false },
      operations: new Map(),
    };
    connection.clients.set(service, byRegion.set(region, client));
  }
  return client;
}

function optionsOf(connection: Connection, service: Service, region: string): object {
  const { settings, profile } = connection;
  const endpoint = endpointOf(service, settings, profile);
  // The SDK refuses these variants together with a custom endpoint, which is the more specific setting.
  const variant = (setting: boolean | undefined, name: string): boolean =>
    endpoint === undefined &&
    (setting ?? (fromEnv(`AWS_${name.toUpperCase()}`) ?? profile.values[name]) === "true");
  const current = (): Promise<AwsCredentialIdentity | undefined> =>
    Promise.resolve(connection.credentials?.current);
  return {
    region,
    endpoint,
    // `memoized` stops the client from keeping a copy that outlives a renewal.
    credentials: Object.assign(current, { memoized: true }),
    ignoreConfiguredEndpointUrls: true,
    useFipsEndpoint: variant(settings.useFipsEndpoint, "use_fips_endpoint"),
    useDualstackEndpoint: variant(settings.useDualstackEndpoint, "use_dualstack_endpoint"),
    requestHandler: connection.transport,
    // Retries are ours, so that each is paced, seen by the hook and held to the deadline.
    maxAttempts: 1,
    retryMode: "standard",
    // `auto` would ask the instance metadata service.
    defaultsMode: "legacy",
    // Unset, these have every client search the environment and the shared files.
    authSchemePreference: [],
    userAgentAppId: () =>
      Promise.resolve(fromEnv("AWS_SDK_UA_APP_ID") ?? profile.values.sdk_ua_app_id),
    ...service.clientOptions?.(endpoint),
  };
}

function construct(sdk: SdkPackage, name: string, input: unknown): unknown {
  const Class = sdk[name];
  if (!Class) throw new TypeError(`The installed AWS SDK has no ${name}.`);
  return new Class(input);
}
