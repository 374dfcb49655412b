import type { Connection } from "../aws/calls/connection";
import { kindNamed } from "../kinds";
import { NEEDS_TRUST } from "../plan";
import { screenChanges } from "../plan/screen";
import type { Plan, PlannedResource } from "../plan/types";
import { placeOf } from "../resources";
import { compileRules } from "../rules";
import type { Rules } from "../rules/types";
import type { RunControl } from "../scan/progress";
import type { Tags } from "../tags";
import { ResourceUpdate, type Review } from "./resource-update";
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
  const rules = compileRules(plan.mapping);
  const updates = plan.resources.map((resource) => {
    const update = new ResourceUpdate(resource, (tags) => review(rules, resource, tags));
    const isUntrusted = kindNamed(resource.kind).indexOnly && !options.trustIndex;
    if (isUntrusted) update.settle(update.open, "skipped", NEEDS_TRUST);
    return update;
  });
  // A plan leaves resources to the index's word only where its sample agreed with the index.
  const agreed = plan.resources.filter(({ fromIndex }) => fromIndex && options.trustIndex);
  return writeAll(
    connection,
    updates,
    { ...options, trusted: new Set(agreed.map(placeOf)) },
    control,
  );
}

function review(rules: Rules, resource: PlannedResource, tags: Tags): Review {
  const subject = { ...resource, tags };
  if (rules.excludes(subject))
    return { wanted: [], objection: () => "the resource is now excluded" };
  const { changes } = rules.evaluate(subject);
  const { allowed, refused } = screenChanges(
    kindNamed(resource.kind).limits,
    tags,
    changes,
    resource,
  );
  return {
    wanted: allowed,
    objection: ({ key, newValue }) =>
      allowed.some((change) => change.key === key && change.newValue === newValue)
        ? undefined
        : (refused.find(({ change }) => change.key === key)?.reason ??
          "other tags were edited since the plan, and the rules no longer want this"),
  };
}
