import { describeProgress } from "../report/describe";
import type { Progress } from "../scan/progress";
import { understandsEscapes } from "./streams";

const FIRST_GAP_MS = 2_000;
const LONGEST_GAP_MS = 60_000;
const CLEAR_LINE = "\r\x1b[2K";

export interface ProgressLine {
  readonly show: (progress: Progress) => void;
  /** Call before printing anything else. */
  readonly clear: () => void;
}

/** Passes on ever fewer reports, so that a short run logs none and a long one a line a minute. */
export function occasionally(report: (text: string) => void): (progress: Progress) => void {
  let gap = FIRST_GAP_MS;
  let due = performance.now() + gap;
  return (progress) => {
    if (performance.now() < due) return;
    gap = Math.min(2 * gap, LONGEST_GAP_MS);
    due = performance.now() + gap;
    report(describeProgress(progress));
  };
}

export function progressLine(stream: NodeJS.WriteStream): ProgressLine {
  if (!understandsEscapes(stream)) {
    return { show: occasionally((text) => stream.write(`${text}\n`)), clear: () => undefined };
  }
  let drawn = false;
  return {
    show(progress): void {
      // A line that wraps cannot be redrawn.
      const width = stream.columns > 1 ? stream.columns - 1 : undefined;
      stream.write(`${CLEAR_LINE}${describeProgress(progress).slice(0, width)}`);
      drawn = true;
    },
    clear(): void {
      if (drawn) stream.write(CLEAR_LINE);
      drawn = false;
    },
  };
}
