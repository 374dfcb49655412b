const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const HEARTBEAT_MS = 1_000;
/** Time for the reply to reach the engine, which then ends this process itself. */
const EXIT_DELAY_MS = 5_000;

/**
 * Turns SIGINT, SIGTERM and the death of the engine into a stop at a safe point, for this and every
 * later piece of work.
 */
export class Signals {
  private readonly controller = new AbortController();
  private working = 0;
  private heartbeat: NodeJS.Timeout | undefined;

  private readonly stop = (): void => {
    this.controller.abort();
  };

  /** `toEngine` is the pipe that the engine reads this process's output from. */
  constructor(private readonly toEngine?: NodeJS.WritableStream) {
    toEngine?.on("error", this.stop);
  }

  async during<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    if (this.working++ === 0) this.listen();
    try {
      return await work(this.controller.signal);
    } finally {
      if (--this.working === 0) this.stopListening();
    }
  }

  private listen(): void {
    for (const name of SIGNALS) process.on(name, this.stop);
    // A provider outlives a killed engine, and would write on unseen. The engine drops blank lines,
    // and writing one fails once it is gone.
    this.heartbeat = setInterval(() => this.toEngine?.write("\n"), HEARTBEAT_MS);
  }

  /** Between pieces of work a signal ends the process as usual. One that was held back does so now. */
  private stopListening(): void {
    for (const name of SIGNALS) process.off(name, this.stop);
    clearInterval(this.heartbeat);
    if (this.controller.signal.aborted) setTimeout(() => process.exit(1), EXIT_DELAY_MS).unref();
  }
}
