import { AwsError, hasFault, type Fault } from "../aws/calls/aws-error";
import { wait, type WriteGuard } from "../aws/calls/context";
import { Contention } from "../aws/calls/retry";
import type { Scope } from "../aws/calls/scope";
import type { Kind } from "../kinds/machinery/kind";
import { chunks, groupBy } from "../lists";
import { editsOf, withChanges } from "../plan/changes";
import type { Reading } from "../resources";
import type { Change } from "../rules/types";
import { eachAtMost, isolatingFailures } from "../scan/batches";
import { naming, readDirectly, WIDTH } from "../scan/read-directly";
import { reasonOf } from "../scan/reasons";
import type { ResourceUpdate } from "./resource-update";
import type { Outcome } from "./types";

const RETRY_INSIDE_200_MS = 1000;

const OUTCOMES: Partial<Record<Fault, Outcome>> = {
  gone: "gone",
  busy: "deferred",
  stopped: "not-started",
};

/** What the writes of one kind in one region share. */
export interface KindWriter {
  readonly aws: Scope;
  readonly kind: Kind;
  /** Reads from before the apply, by ARN. Each is used once. */
  readonly readings: Map<string, Reading>;
  /** Resolves once the open changes are in the journal. If they cannot be, it stops the run. */
  readonly record: (updates: readonly ResourceUpdate[], unverified: boolean) => Promise<void>;
  readonly finished: (count: number) => void;
}

type Send = (
  aws: Scope,
  batch: readonly ResourceUpdate[],
  changes: readonly Change[],
) => Promise<void>;

/** Sends the writes that rest on one read. */
export class Sender {
  constructor(
    private readonly writer: KindWriter,
    private readonly notAfter: number,
    private readonly isLast: boolean,
  ) {}

  async write(
    updates: readonly ResourceUpdate[],
    selects: (change: Change) => boolean,
    send: Send,
  ): Promise<void> {
    const { write = 1, keys = Infinity } = this.writer.kind.batch ?? {};
    const changesOf = (update: ResourceUpdate): Change[] => update.open.filter(selects);
    const due = updates.filter((update) => changesOf(update).length > 0);
    const calls = groupBy(due, (update) => editsOf(changesOf(update))).flatMap((group) => {
      const changes = changesOf(group[0]);
      const parts = chunks(changes, Math.min(keys, changes.length));
      return chunks(group, write).map((batch) => ({ batch, parts }));
    });
    await eachAtMost(WIDTH, calls, async ({ batch, parts }) => {
      for (const part of parts) await this.writeBatch(batch, part, send);
    });
  }

  private async writeBatch(
    updates: readonly ResourceUpdate[],
    part: readonly Change[],
    send: Send,
  ): Promise<void> {
    const { writer } = this;
    // Equal edits can have different old values and rules, so each update settles its own.
    const own = (update: ResourceUpdate): Change[] =>
      update.open.filter(({ key }) => part.some((c) => c.key === key));
    const failures: { update: ResourceUpdate; error: unknown }[] = [];
    const doubted = new Set<ResourceUpdate>();
    const attempt = async (batch: readonly ResourceUpdate[]): Promise<void> => {
      const guard: WriteGuard = { notAfter: this.notAfter, doubtful: false };
      try {
        await send(naming(writer.aws.with({ guard }), batch), batch, part);
      } catch (error) {
        if (guard.doubtful || (error instanceof AwsError && error.details.mayHaveLanded)) {
          for (const update of batch) doubted.add(update);
        }
        throw error;
      }
      for (const update of batch) {
        update.tags = withChanges(update.tags, part);
        update.settle(own(update), "written");
      }
    };
    await isolatingFailures(updates, attempt, (batch, error) => {
      failures.push(...batch.map((update) => ({ update, error })));
    });

    for (const { update, error } of failures) {
      const doubtful = doubted.has(update);
      if (doubtful) update.doubt(own(update));
      if (doubtful || this.failedInside200(error)) update.failedTries += 1;
    }
    const waits = failures.map(({ update, error }) => this.waitBeforeRetry(update, error));
    const final = failures.filter((_, index) => waits[index] === undefined);
    await this.clearUpDoubt(
      final.map(({ update }) => update).filter((update) => doubted.has(update)),
    );
    for (const { update, error } of final) {
      // What is true of the resource, or of the run, holds for its other changes too.
      const outcome = outcomeOf(error);
      update.settle(
        outcome ? update.open : own(update),
        outcome ?? "failed",
        reasonOf(error, update),
      );
    }
    const longest = Math.max(0, ...waits.map((ms) => ms ?? 0));
    if (longest > 0) await wait(writer.aws.context, longest).catch(() => undefined);
  }

  /** Undefined unless the resource is to be read and written again. */
  private waitBeforeRetry(update: ResourceUpdate, error: unknown): number | undefined {
    const { connection, context } = this.writer.aws;
    if (this.isLast || update.failedTries >= connection.retry.maxAttempts) return undefined;
    if (hasFault(error, "busy") && error.details.contended) {
      return (update.contention ??= new Contention(connection)).nextWait(context);
    }
    if (this.failedInside200(error)) return RETRY_INSIDE_200_MS;
    return hasFault(error, "stale") ? 0 : undefined;
  }

  /** The Tagging API's own failures of one resource, which no call has retried. */
  private failedInside200(error: unknown): boolean {
    if (!this.writer.kind.indexOnly || !hasFault(error, "unavailable")) return false;
    return error.details.code !== undefined && error.details.iamAction === undefined;
  }

  /** One more read can show that a write without a reply landed. It cannot show that it did not. */
  private async clearUpDoubt(updates: readonly ResourceUpdate[]): Promise<void> {
    await readDirectly(this.writer.aws, this.writer.kind, updates, {
      found: (update, { tags }) => {
        update.recognise(tags);
      },
      failed: () => undefined,
    });
  }
}

export function outcomeOf(error: unknown): Outcome | undefined {
  return error instanceof AwsError ? OUTCOMES[error.fault] : undefined;
}
