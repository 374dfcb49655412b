import type { Connection } from "../aws/calls/connection";
import { kindNamed } from "../kinds";
import { NEEDS_TRUST } from "../plan";
import { reviewerOf } from "../plan/review";
import type { Plan } from "../plan/types";
import { placeOf } from "../resources";
import type { RunControl } from "../scan/progress";
import { ResourceUpdate } from "./resource-update";
import type { ApplyResult } from "./types";
import { writeAll, type WriteOptions } from "./write-all";

export interface ApplyOptions extends WriteOptions {
  readonly trustIndex?: boolean;
}

/** Writes those of the plan's changes that the rules still want on a fresh read of each resource. */
export function applyPlan(
  connection: Connection,
  plan: Plan,
  options: ApplyOptions,
  control?: RunControl,
): Promise<ApplyResult> {
  const review = reviewerOf(plan, kindNamed);
  const updates = plan.resources.map((resource) => {
    const update = new ResourceUpdate(resource, (tags) => review(resource, tags));
    const isUntrusted = kindNamed(resource.kind).indexOnly && !options.trustIndex;
    if (isUntrusted) update.settle(update.open, "skipped", NEEDS_TRUST);
    return update;
  });
  // A plan has resources without a direct read only where its sample agreed with the index.
  const agreed = plan.resources.filter(({ fromIndex }) => fromIndex && options.trustIndex);
  return writeAll(
    connection,
    updates,
    { ...options, trusted: new Set(agreed.map(placeOf)) },
    control,
  );
}
