import { AwsError } from "../aws/aws-error";
import { withFields, type Context } from "../aws/context";
import type { Kind, Target } from "../aws/kinds/kind";
import type { Scope } from "../aws/scope";
import type { Reading, Session } from "../aws/session";
import { chunks } from "../lists";
import { eachAtMost, isolatingFailures } from "./batches";

/** How many calls of one kind and region are under way at once. */
export const WIDTH = 16;

/** One kind in one region: the unit that is scanned and written side by side with others. */
export interface Lane {
  readonly session: Session;
  readonly context: Context;
  readonly kind: Kind;
  readonly region: string;
}

export function scopeOf(lane: Lane, targets: readonly Target[] = []): Scope {
  const [only] = targets.length === 1 ? targets : [];
  const fields = { kind: lane.kind.name, ...(only && { resource: only.id }) };
  return lane.session.scope(withFields(lane.context, fields), lane.region);
}

export interface ReadHandlers<T> {
  readonly found: (target: T, reading: Reading) => void;
  /** With the fault `gone` for a resource that no longer exists. */
  readonly failed: (target: T, error: unknown) => void;
}

/** Reads live tags from the service itself. Each target reaches exactly one of the handlers. */
export function readDirectly<T extends Target>(
  lane: Lane,
  targets: readonly T[],
  { found, failed }: ReadHandlers<T>,
): Promise<void> {
  const read = async (batch: readonly T[]): Promise<void> => {
    const tagsById = await lane.kind.read(scopeOf(lane, batch), batch);
    const at = performance.now();
    for (const target of batch) {
      const tags = tagsById.get(target.id);
      if (tags) found(target, { tags, at });
      else failed(target, new AwsError("gone", "it no longer exists"));
    }
  };
  return eachAtMost(WIDTH, chunks(targets, lane.kind.batch?.read ?? 1), (batch) =>
    isolatingFailures(batch, read, (culprits, error) => {
      for (const target of culprits) failed(target, error);
    }),
  );
}
