import { AwsError, hasFault } from "../aws/calls/aws-error";
import type { WriteGuard } from "../aws/calls/context";
import type { Scope } from "../aws/calls/scope";
import { chunks, groupBy } from "../lists";
import { editsOf, tagsOf } from "../plan/changes";
import type { Change } from "../rules/types";
import { eachAtMost, splitFailed } from "../scan/batches";
import { naming, WIDTH } from "../scan/read-directly";
import { reasonOf } from "../scan/reasons";
import { failedInside200, settleOrWait, type FailedWrite } from "./failed-writes";
import type { KindWriter } from "./kind-writer";
import { isSetting, type ResourceUpdate } from "./resource-update";

export type ChangeFilter = (update: ResourceUpdate, change: Change) => boolean;

type Batch = readonly [ResourceUpdate, ...ResourceUpdate[]];

/** Sends the writes that rest on one read. A refused call is split until only its cause fails. */
export class Sender {
  constructor(
    private readonly writer: KindWriter,
    private readonly notAfter: number,
    private readonly isLast: boolean,
  ) {}

  async write(updates: readonly ResourceUpdate[], selects: ChangeFilter): Promise<void> {
    const { kind, refusals } = this.writer;
    const { write = 1, keys = Infinity } = kind.batch ?? {};
    const changesOf = (update: ResourceUpdate): Change[] =>
      update.open.filter((change) => selects(update, change));
    const due = updates.filter((update) => changesOf(update).length > 0);
    const calls = groupBy(due, (update) => editsOf(changesOf(update))).flatMap((group) => {
      const changes = settingsFirst(changesOf(group[0]));
      const parts = chunks(changes, Math.min(keys, changes.length));
      return chunks(group, write).map((batch) => ({ batch, parts }));
    });
    await eachAtMost(WIDTH, calls, async ({ batch, parts }) => {
      for (const part of parts) {
        const failures: FailedWrite[] = [];
        await refusals.inTurn(!part.some(isSetting), () => this.writeDue(batch, part, failures));
        await settleOrWait(this.writer, failures, this.isLast);
      }
    });
  }

  /** Writes what is still to be written of these edits. */
  private async writeDue(
    updates: readonly ResourceUpdate[],
    edits: readonly Change[],
    failures: FailedWrite[],
  ): Promise<void> {
    const { refusals } = this.writer;
    for (const update of updates) {
      for (const change of update.open) {
        const reason = refusals.knownRefusal(update, change);
        if (reason !== undefined) update.settle([change], "failed", reason);
      }
      update.keepSources();
    }
    for (const batch of groupBy(updates, (update) => editsOf(update.due(edits)))) {
      const part = settingsFirst(batch[0].due(edits));
      if (part.length === 0 || refusals.probing === "due") continue;
      const guard: WriteGuard = { notAfter: this.notAfter, doubtful: false };
      try {
        await this.call(naming(this.writer.aws.with({ guard }), batch), batch, part);
      } catch (error) {
        const doubtful =
          guard.doubtful || (error instanceof AwsError && error.details.mayHaveLanded);
        for (const update of batch) {
          if (doubtful) update.doubt(update.due(part));
          if (doubtful || failedInside200(this.writer, error)) update.failedTries += 1;
        }
        await this.isolate(batch, part, error, failures);
        continue;
      }
      refusals.accept(part);
      for (const update of batch) update.wrote(update.due(part));
    }
  }

  private call(aws: Scope, batch: Batch, part: readonly Change[]): Promise<void> {
    const { kind } = this.writer;
    const keys = part.filter((change) => !isSetting(change)).map(({ key }) => key);
    if (kind.retag) return kind.retag(aws, batch[0], tagsOf(part), keys);
    return keys.length > 0 ? kind.untag(aws, batch, keys) : kind.tag(aws, batch, tagsOf(part));
  }

  private async isolate(
    batch: Batch,
    part: readonly Change[],
    error: unknown,
    failures: FailedWrite[],
  ): Promise<void> {
    const { refusals } = this.writer;
    const fail = (edits: readonly Change[]): void => {
      failures.push(...batch.map((update) => ({ update, changes: update.due(edits), error })));
    };
    const byResource = async (cause: AwsError): Promise<void> => {
      for (const some of splitFailed(batch, cause)) await this.writeDue(some, part, failures);
    };

    if (!hasFault(error, "denied", "refused")) {
      if (batch.length > 1 && hasFault(error, "gone", "busy")) await byResource(error);
      else fail(part);
      return;
    }
    const named = error.details.tagPolicy?.key?.toLowerCase();
    const [culprit, rival] = part.filter(
      (one) => isSetting(one) && one.key.toLowerCase() === named,
    );
    const [only, second] = part;
    if (culprit && !rival) {
      refusals.learnTagPolicy(batch[0], culprit, error);
      for (const update of batch) update.settle(update.due([culprit]), "failed", error.message);
      await this.writeDue(batch, part, failures);
      return;
    }
    const mayHoldForAll = !refusals.areAccepted(part);
    if (mayHoldForAll && refusals.probing === "unneeded") refusals.probing = "due";
    if (batch.length === 1 && only && !second) {
      refusals.singles.push({ update: batch[0], change: only, reason: reasonOf(error, batch[0]) });
      fail(part);
    } else if (batch.length === 1 || (second && mayHoldForAll)) {
      for (const edit of part) await this.writeDue(batch, [edit], failures);
    } else {
      await byResource(error);
    }
  }
}

function settingsFirst(changes: readonly Change[]): Change[] {
  return [...changes.filter(isSetting), ...changes.filter((change) => !isSetting(change))];
}
