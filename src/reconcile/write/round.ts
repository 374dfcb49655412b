import { AwsError, hasFault, type Fault } from "../../aws/aws-error";
import { wait, type WriteGuard } from "../../aws/context";
import type { Scope } from "../../aws/scope";
import { chunks, groupBy } from "../../lists";
import type { Change } from "../../rules/types";
import { eachAtMost, isolatingFailures } from "../batches";
import { readDirectly, scopeOf, WIDTH, type Lane } from "../read";
import { reasonOf } from "../reasons";
import { editsOf, withChanges } from "../refs";
import type { Outcome } from "../types";
import type { Task } from "./task";

const RETRY_INSIDE_200_MS = 1000;

const OUTCOMES: Partial<Record<Fault, Outcome>> = {
  gone: "gone",
  busy: "deferred",
  stopped: "not-started",
};

type Send = (aws: Scope, batch: readonly Task[], changes: readonly Change[]) => Promise<void>;

/** The writes that rest on one read. */
export class Round {
  constructor(
    private readonly lane: Lane,
    private readonly notAfter: number,
    private readonly isLast: boolean,
  ) {}

  async write(
    tasks: readonly Task[],
    selects: (change: Change) => boolean,
    send: Send,
  ): Promise<void> {
    const { write = 1, keys = Infinity } = this.lane.kind.batch ?? {};
    const changesOf = (task: Task): Change[] => task.open.filter(selects);
    const due = tasks.filter((task) => changesOf(task).length > 0);
    const calls = groupBy(due, (task) => editsOf(changesOf(task))).flatMap((group) => {
      const changes = changesOf(group[0]);
      const parts = chunks(changes, Math.min(keys, changes.length));
      return chunks(group, write).map((batch) => ({ batch, parts }));
    });
    await eachAtMost(WIDTH, calls, async ({ batch, parts }) => {
      for (const part of parts) await this.writeBatch(batch, part, send);
    });
  }

  private async writeBatch(
    tasks: readonly Task[],
    part: readonly Change[],
    send: Send,
  ): Promise<void> {
    const { lane } = this;
    // Equal edits can have different old values and rules, so each task settles its own.
    const own = (task: Task): Change[] =>
      task.open.filter(({ key }) => part.some((c) => c.key === key));
    const failures: { task: Task; error: unknown }[] = [];
    const doubted = new Set<Task>();
    const attempt = async (batch: readonly Task[]): Promise<void> => {
      const guard: WriteGuard = { notAfter: this.notAfter, doubtful: false };
      try {
        await send(scopeOf({ ...lane, context: { ...lane.context, guard } }, batch), batch, part);
      } catch (error) {
        if (guard.doubtful || (error instanceof AwsError && error.details.mayHaveLanded)) {
          for (const task of batch) doubted.add(task);
        }
        throw error;
      }
      for (const task of batch) {
        task.tags = withChanges(task.tags, part);
        task.settle(own(task), "written");
      }
    };
    await isolatingFailures(tasks, attempt, (batch, error) => {
      failures.push(...batch.map((task) => ({ task, error })));
    });

    for (const { task, error } of failures) {
      const doubtful = doubted.has(task);
      if (doubtful) task.doubt(own(task));
      if (doubtful || this.failedInside200(error)) task.failedRounds += 1;
    }
    const final = failures.filter(({ task, error }) => !this.triesAgain(task, error));
    await this.clearUpDoubt(final.map(({ task }) => task).filter((task) => doubted.has(task)));
    for (const { task, error } of final) {
      // What is true of the resource, or of the run, holds for its other changes too.
      const outcome = outcomeOf(error);
      task.settle(outcome ? task.open : own(task), outcome ?? "failed", reasonOf(error, task));
    }
    if (failures.some(({ error }) => this.failedInside200(error))) {
      await wait(lane.context, RETRY_INSIDE_200_MS).catch(() => undefined);
    }
  }

  private triesAgain(task: Task, error: unknown): boolean {
    if (this.isLast || task.failedRounds >= this.lane.session.connection.retry.maxAttempts)
      return false;
    return hasFault(error, "stale") || this.failedInside200(error);
  }

  /** The Tagging API's own failures of one resource, which no call has retried. */
  private failedInside200(error: unknown): boolean {
    if (!this.lane.kind.indexOnly || !hasFault(error, "unavailable")) return false;
    return error.details.code !== undefined && error.details.iamAction === undefined;
  }

  /** One more read can show that a write without a reply landed. It cannot show that it did not. */
  private async clearUpDoubt(tasks: readonly Task[]): Promise<void> {
    await readDirectly(this.lane, tasks, {
      found: (task, { tags }) => {
        task.recognise(tags);
      },
      failed: () => undefined,
    });
  }
}

export function outcomeOf(error: unknown): Outcome | undefined {
  return error instanceof AwsError ? OUTCOMES[error.fault] : undefined;
}
