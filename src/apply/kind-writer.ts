import type { Scope } from "../aws/calls/scope";
import type { Kind } from "../kinds/machinery/kind";
import type { Reading } from "../resources";
import type { Refusals } from "./refusals";
import type { ResourceUpdate } from "./resource-update";

/** What the writes of one kind in one region share. */
export interface KindWriter {
  readonly aws: Scope;
  readonly kind: Kind;
  /** Reads from before the apply, by ARN. Each is used once. */
  readonly readings: Map<string, Reading>;
  readonly refusals: Refusals;
  /** Resolves once the open changes are in the journal. If they cannot be, it stops the run. */
  readonly record: (updates: readonly ResourceUpdate[], unverified: boolean) => Promise<void>;
  readonly finished: (count: number) => void;
}
