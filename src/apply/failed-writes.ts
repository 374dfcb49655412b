import { AwsError, hasFault, type Fault } from "../aws/calls/aws-error";
import { wait } from "../aws/calls/context";
import { Contention } from "../aws/calls/retry";
import type { Change } from "../rules/types";
import { readDirectly } from "../scan/read-directly";
import { reasonOf } from "../scan/reasons";
import type { KindWriter } from "./kind-writer";
import type { ResourceUpdate } from "./resource-update";
import type { Outcome } from "./types";

const RETRY_INSIDE_200_MS = 1000;

const OUTCOMES: Partial<Record<Fault, Outcome>> = {
  gone: "gone",
  busy: "deferred",
  stopped: "not-started",
};

export interface FailedWrite {
  readonly update: ResourceUpdate;
  readonly changes: readonly Change[];
  readonly error: unknown;
}

export function outcomeOf(error: unknown): Outcome | undefined {
  return error instanceof AwsError ? OUTCOMES[error.fault] : undefined;
}

/** Settles each failed write, or waits and leaves it open, to be read and written again. */
export async function settleOrWait(
  writer: KindWriter,
  failures: readonly FailedWrite[],
  isLast: boolean,
): Promise<void> {
  const waits = failures.map((failure) => (isLast ? undefined : waitBeforeRetry(writer, failure)));
  const final = failures.filter((_, index) => waits[index] === undefined);
  const doubted = final.filter(({ update, changes }) => update.doubts(changes));
  // One more read can show that a write without a reply landed. It cannot show that it did not.
  await readDirectly(writer.aws, writer.kind, [...new Set(doubted.map(({ update }) => update))], {
    found: (update, { tags }) => {
      update.recognise(tags);
    },
    failed: () => undefined,
  });
  for (const { update, changes, error } of final) {
    // What is true of the resource, or of the run, holds for its other changes too.
    const outcome = outcomeOf(error);
    update.settle(outcome ? update.open : changes, outcome ?? "failed", reasonOf(error, update));
    update.isRefusedItself ||= willRecur(writer, error);
  }
  const longest = Math.max(0, ...waits.map((ms) => ms ?? 0));
  if (longest > 0) await wait(writer.aws.context, longest).catch(() => undefined);
}

/** Whether every later run would meet the error again, and no change to a value would end it. */
function willRecur({ kind }: KindWriter, error: unknown): boolean {
  if (hasFault(error, "denied", "refused")) return error.details.tagPolicy === undefined;
  // The index can list a deleted resource for good.
  return kind.indexOnly === true && hasFault(error, "gone");
}

/** The Tagging API's own failures of one resource, which no call has retried. */
export function failedInside200({ kind }: KindWriter, error: unknown): boolean {
  if (!kind.indexOnly || !hasFault(error, "unavailable")) return false;
  return error.details.code !== undefined && error.details.iamAction === undefined;
}

function waitBeforeRetry(writer: KindWriter, { update, error }: FailedWrite): number | undefined {
  const { connection, context } = writer.aws;
  if (update.failedTries >= connection.retry.maxAttempts) return undefined;
  if (hasFault(error, "busy") && error.details.contended) {
    return (update.contention ??= new Contention(connection)).nextWait(context);
  }
  if (failedInside200(writer, error)) return RETRY_INSIDE_200_MS;
  return hasFault(error, "stale") ? 0 : undefined;
}
