import type { StandardRetryStrategy } from "@smithy/core/retry";
import type { AwsCredentialIdentity, MetadataBearer } from "@smithy/types";
import { Breaker } from "./breaker";
import { Call, type Operation } from "./call";
import { clientOptions, type Connection } from "./connection";
import type { Context } from "./context";
import type { Credentials } from "./credentials";
import { pacerFor } from "./pacer";
import { endpointOf } from "./profile";
import { createRetryStrategy } from "./retry";
import type { ActionOf, InputOf, OutputOf, Service } from "./service";

interface SdkClient {
  send(command: unknown, options: { abortSignal: AbortSignal }): Promise<MetadataBearer>;
}
type SdkPackage = Record<string, (new (input: unknown) => unknown) | undefined>;

interface Client {
  readonly sdk: SdkPackage;
  readonly client: SdkClient;
  readonly strategy: StandardRetryStrategy;
  readonly operations: Map<string, Operation>;
}

/** Makes calls with one set of credentials, and creates each client when it is first needed. */
export class Caller {
  private readonly clients = new Map<Service, Map<string, Client>>();

  constructor(
    private readonly connection: Connection,
    /** None for a call that is not signed. */
    private readonly credentials?: Credentials,
    private readonly accountId = "",
  ) {}

  async call<Sdk, Action extends ActionOf<Sdk> & string>(
    context: Context,
    region: string,
    service: Service<Sdk>,
    action: Action,
    input: InputOf<Sdk, Action> | (() => Promise<InputOf<Sdk, Action>>),
  ): Promise<OutputOf<Sdk, Action>> {
    const operation = this.operation(service, region, action);
    const call = new Call(this.connection, this.credentials, operation, context);
    return (await call.run(input)) as OutputOf<Sdk, Action>;
  }

  private operation(service: Service, region: string, action: string): Operation {
    const { sdk, client, strategy, operations } = this.client(service, region);
    let operation = operations.get(action);
    if (!operation) {
      const { settings, profile, bounds } = this.connection;
      const endpoint = endpointOf(service, settings, profile);
      const key = [endpoint, this.accountId, region, service.names[0], action].join(" ");
      operation = {
        service,
        region,
        action,
        strategy,
        pacer: pacerFor(key, service.rates?.[action]),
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

  private client(service: Service, region: string): Client {
    const byRegion = this.clients.get(service) ?? new Map<string, Client>();
    let client = byRegion.get(region);
    if (!client) {
      const sdk = service.load() as SdkPackage;
      const current = (): Promise<AwsCredentialIdentity | undefined> =>
        Promise.resolve(this.credentials?.current);
      const options = {
        ...clientOptions(this.connection, service, region),
        // `memoized` stops the client from keeping a copy that outlives a renewal.
        credentials: Object.assign(current, { memoized: true }),
      };
      client = {
        sdk,
        client: construct(sdk, service.client, options) as SdkClient,
        strategy: createRetryStrategy(this.connection.retry),
        operations: new Map(),
      };
      this.clients.set(service, byRegion.set(region, client));
    }
    return client;
  }
}

function construct(sdk: SdkPackage, name: string, input: unknown): unknown {
  const Class = sdk[name];
  if (!Class) throw new TypeError(`The installed AWS SDK has no ${name}.`);
  return new Class(input);
}
