import type { Log } from "./engine-log";
import type { EngineRun } from "./engine-run";
import type { Signals } from "./signals";
import type { StackConfig } from "./stack-config";

/** What the provider's process has from the engine that started it. */
export interface Host {
  readonly config: StackConfig | undefined;
  readonly log: Log;
  readonly signals: Signals;
  readonly engine: EngineRun;
}
