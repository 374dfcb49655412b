import type { Progress } from "./types";

const QUIET_MS = 250;

interface Lane {
  done: number;
  total: number;
  readonly startedAt: number;
}

/** Lanes run side by side at very different rates, so the slowest decides the time left. */
export class ProgressMeter {
  private readonly lanes = new Map<string, Lane>();
  private reportedAt = performance.now();

  constructor(
    private readonly phase: Progress["phase"],
    private readonly onProgress: ((progress: Progress) => void) | undefined,
  ) {}

  expect(lane: string, count: number): void {
    this.lane(lane).total += count;
    this.report();
  }

  finish(lane: string, count: number): void {
    this.lane(lane).done += count;
    this.report();
  }

  private lane(name: string): Lane {
    let lane = this.lanes.get(name);
    if (!lane) this.lanes.set(name, (lane = { done: 0, total: 0, startedAt: performance.now() }));
    return lane;
  }

  private report(): void {
    const now = performance.now();
    if (!this.onProgress || now - this.reportedAt < QUIET_MS) return;
    this.reportedAt = now;
    const lanes = [...this.lanes.values()];
    const estimates = lanes
      .filter(({ done, total }) => done > 0 && done < total)
      .map(({ done, total, startedAt }) => ((total - done) * (now - startedAt)) / done / 1000);
    try {
      this.onProgress({
        phase: this.phase,
        done: lanes.reduce((sum, lane) => sum + lane.done, 0),
        total: lanes.reduce((sum, lane) => sum + lane.total, 0),
        secondsLeft: estimates.length > 0 ? Math.ceil(Math.max(...estimates)) : undefined,
      });
    } catch {
      // A faulty hook must not end a run between a write and its summary.
    }
  }
}
