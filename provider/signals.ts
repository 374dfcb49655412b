const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Turns SIGINT and SIGTERM into a stop at a safe point, for this and every later piece of work. */
export class Signals {
  private readonly controller = new AbortController();
  private working = 0;

  private readonly stop = (name: NodeJS.Signals): void => {
    this.controller.abort(new Error(`received ${name}`));
  };

  /** Between pieces of work a signal ends the process as usual, which the engine relies on. */
  async during<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    if (this.working++ === 0) for (const name of SIGNALS) process.on(name, this.stop);
    try {
      return await work(this.controller.signal);
    } finally {
      if (--this.working === 0) for (const name of SIGNALS) process.off(name, this.stop);
    }
  }
}
