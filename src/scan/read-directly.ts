import { AwsError } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Kind } from "../kinds/machinery/kind";
import { chunks } from "../lists";
import type { Reading, ResourceRef, Target } from "../resources";
import { eachAtMost, isolatingFailures } from "./batches";

/** How many calls of one kind and region are under way at once. */
export const WIDTH = 16;

/** The scope for one kind in one region. Its calls are logged with the kind's name. */
export function scopeOf(home: Scope, { kind, region }: Omit<ResourceRef, "id">): Scope {
  return home.inRegion(region).with({ fields: { kind } });
}

/** A call for a single resource is logged with its id. */
export function naming(aws: Scope, [only, second]: readonly Target[]): Scope {
  return only && !second ? aws.with({ fields: { resource: only.id } }) : aws;
}

export interface ReadHandlers<T> {
  readonly found: (target: T, reading: Reading) => void;
  /** With the fault `gone` for a resource that no longer exists. */
  readonly failed: (target: T, error: unknown) => void;
}

/** Reads live tags from the service itself. Each target reaches exactly one of the handlers. */
export function readDirectly<T extends Target>(
  aws: Scope,
  kind: Kind,
  targets: readonly T[],
  { found, failed }: ReadHandlers<T>,
): Promise<void> {
  const read = async (batch: readonly T[]): Promise<void> => {
    const tagsById = await kind.read(naming(aws, batch), batch);
    const at = performance.now();
    for (const target of batch) {
      const tags = tagsById.get(target.id);
      if (tags) found(target, { tags, at });
      else failed(target, new AwsError("gone", "it no longer exists"));
    }
  };
  return eachAtMost(WIDTH, chunks(targets, kind.batch?.read ?? 1), (batch) =>
    isolatingFailures(batch, read, (culprits, error) => {
      for (const target of culprits) failed(target, error);
    }),
  );
}
