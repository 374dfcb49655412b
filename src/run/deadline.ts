import { withContext } from "../aws/calls/context";
import { TagPolicyError } from "../errors";
import type { RunControl } from "../scan/progress";

/** Each step starts a timer of its own. This makes the timeout hold for all of them together. */
export function underOneDeadline<T>(
  control: RunControl | undefined,
  work: (control: RunControl | undefined) => Promise<T>,
): Promise<T> {
  if (control?.timeout === undefined) return work(control);
  return withContext(control, ({ signal }) => {
    const steps = new AbortController();
    const stop = (): void => {
      steps.abort(new TagPolicyError("stopped", String(signal.reason)));
    };
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    return work({ ...control, signal: steps.signal });
  });
}
