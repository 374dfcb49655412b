import { type AwsError, hasFault } from "../aws/calls/aws-error";
import { chunks, groupBy } from "../lists";

/** Works through `items` in order, `width` at a time. Unlike a queue, it holds no promise per item. */
export async function eachAtMost<T>(
  width: number,
  items: readonly T[],
  work: (item: T) => Promise<void>,
): Promise<void> {
  const remaining = items.values();
  const worker = async (): Promise<void> => {
    for (const item of remaining) await work(item);
  };
  const workers = Array.from({ length: Math.min(width, items.length) }, worker);
  // A failure is passed on only once no work is under way any more.
  await Promise.allSettled(workers);
  await Promise.all(workers);
}

/**
 * Makes one call for a batch. One bad resource fails the whole call, so a refused batch is split
 * until the failure lies only with those that cause it.
 */
export async function isolatingFailures<T extends { readonly id: string }>(
  batch: readonly T[],
  call: (batch: readonly T[]) => Promise<void>,
  fail: (batch: readonly T[], error: unknown) => void,
): Promise<void> {
  try {
    await call(batch);
  } catch (error) {
    if (batch.length === 1 || !hasFault(error, "gone", "busy", "denied", "refused")) {
      fail(batch, error);
      return;
    }
    for (const part of splitFailed(batch, error)) await isolatingFailures(part, call, fail);
  }
}

/** The resources that the error names and the others, or else two halves. */
export function splitFailed<T extends { readonly id: string }>(
  batch: readonly T[],
  { message, details }: AwsError,
): T[][] {
  const words = new Set(`${message} ${details.resource ?? ""}`.split(/[^\w-]+/));
  const byMention = groupBy(batch, ({ id }) => String(words.has(id)));
  return byMention.length > 1 ? byMention : chunks(batch, Math.ceil(batch.length / 2));
}
