import type { StandardRetryStrategy } from "@smithy/core/retry";
import type { MetadataBearer } from "@smithy/types";
import type { Breaker } from "./breaker";
import type { Pacer } from "./pacer";
import type { Service } from "./service";

/** One action in one region, with the state that its calls share. */
export interface Operation {
  readonly service: Service;
  readonly region: string;
  readonly action: string;
  readonly pacer: Pacer;
  readonly breaker: Breaker;
  readonly strategy: StandardRetryStrategy;
  /** Shared by all of the service's operations in the region. */
  readonly host: { hasAnswered: boolean };
  readonly send: (input: unknown, signal: AbortSignal) => Promise<MetadataBearer>;
}

export interface SdkClient {
  send(command: unknown, options: { abortSignal: AbortSignal }): Promise<MetadataBearer>;
}
export type SdkPackage = Record<string, (new (input: unknown) => unknown) | undefined>;

export interface Client {
  readonly sdk: SdkPackage;
  readonly client: SdkClient;
  readonly strategy: StandardRetryStrategy;
  readonly host: Operation["host"];
  readonly operations: Map<string, Operation>;
}
