import type { CallRecord } from "../aws/calls/call-record";

export interface Progress {
  readonly phase: "scan" | "apply";
  /** What `done` and `total` count. Default: resources. */
  readonly unit?: "account";
  /** During a scan `total` grows as the lists come in. */
  readonly done: number;
  readonly total: number;
  readonly secondsLeft?: number;
}

/** How a caller watches and stops a scan or an apply. */
export interface RunControl {
  /** Stops the run at a safe point. */
  readonly signal?: AbortSignal;
  /** The deadline, such as `"90s"` or `"1h30m"`, counted from the start of the scan or apply. */
  readonly timeout?: string;
  /** Sees every AWS call once it has ended. */
  readonly onCall?: (call: CallRecord) => void;
  /** Called a few times a second at most. */
  readonly onProgress?: (progress: Progress) => void;
}

const QUIET_MS = 250;

interface Part {
  done: number;
  total: number;
  readonly startedAt: number;
}

/** Kinds and regions run side by side at very different rates, so the slowest decides the time left. */
export class ProgressMeter {
  private readonly parts = new Map<string, Part>();
  private reportedAt = performance.now();

  constructor(
    private readonly phase: Progress["phase"],
    private readonly onProgress: ((progress: Progress) => void) | undefined,
  ) {}

  expect(part: string, count: number): void {
    this.part(part).total += count;
    this.report();
  }

  finish(part: string, count: number): void {
    this.part(part).done += count;
    this.report();
  }

  private part(name: string): Part {
    let part = this.parts.get(name);
    if (!part) this.parts.set(name, (part = { done: 0, total: 0, startedAt: performance.now() }));
    return part;
  }

  private report(): void {
    const now = performance.now();
    if (!this.onProgress || now - this.reportedAt < QUIET_MS) return;
    this.reportedAt = now;
    const parts = [...this.parts.values()];
    const estimates = parts
      .filter(({ done, total }) => done > 0 && done < total)
      .map(({ done, total, startedAt }) => ((total - done) * (now - startedAt)) / done / 1000);
    try {
      this.onProgress({
        phase: this.phase,
        done: parts.reduce((sum, part) => sum + part.done, 0),
        total: parts.reduce((sum, part) => sum + part.total, 0),
        secondsLeft: estimates.length > 0 ? Math.ceil(Math.max(...estimates)) : undefined,
      });
    } catch {
      // A faulty hook must not end a run between a write and its summary.
    }
  }
}
