const FEWEST_FAILURES = 5;

/** Gives up an operation that only fails, so that a long queue does not wait on it call by call. */
export class Breaker {
  private streak: { since: number; failures: number } | undefined;
  private open: { until: number; cause: string } | undefined;

  constructor(private readonly patienceMs: number) {}

  /** The last failure, while the operation is given up. */
  get givenUpFor(): string | undefined {
    return this.open && performance.now() < this.open.until ? this.open.cause : undefined;
  }

  answered(): void {
    this.streak = this.open = undefined;
  }

  failed(cause: string): void {
    const now = performance.now();
    this.streak ??= { since: now, failures: 0 };
    this.streak.failures += 1;
    if (this.streak.failures >= FEWEST_FAILURES && now - this.streak.since >= this.patienceMs) {
      this.open = { until: now + this.patienceMs, cause };
    }
  }
}
