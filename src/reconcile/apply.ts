import { kindNamed } from "../aws/kinds";
import type { Session } from "../aws/session";
import { TagPolicyError } from "../errors";
import { compileRules } from "../rules";
import type { Rules } from "../rules/types";
import type { Tags } from "../tags";
import { checkCap, type Cap } from "./cap";
import type { JournalOptions } from "./journal/writer";
import { NEEDS_TRUST } from "./plan";
import { placeOf } from "./refs";
import { screenChanges } from "./screen";
import type { ApplyResult, Plan, PlannedResource, RunControl } from "./types";
import { writeAll } from "./write";
import { Task, type Review } from "./write/task";

export interface ApplyOptions extends JournalOptions {
  readonly trustIndex?: boolean;
  readonly maxResources?: Cap;
}

/** Writes those of the plan's changes that the rules still want on a fresh read of each resource. */
export async function applyPlan(
  session: Session,
  plan: Plan,
  options: ApplyOptions,
  control?: RunControl,
): Promise<ApplyResult> {
  checkSameAccount(session, plan.accountId);
  checkCap(plan, options.maxResources);
  const rules = compileRules(plan.mapping);
  const tasks = plan.resources.map((resource) => {
    const task = new Task(resource, (tags) => review(rules, resource, tags));
    const isUntrusted = kindNamed(resource.kind).indexOnly && !options.trustIndex;
    if (isUntrusted) task.settle(task.open, "skipped", NEEDS_TRUST);
    return task;
  });
  // A plan leaves resources to the index's word only where its sample agreed with the index.
  const agreed = plan.resources.filter(({ fromIndex }) => fromIndex && options.trustIndex);
  return writeAll(session, tasks, { ...options, trusted: new Set(agreed.map(placeOf)) }, control);
}

export function checkSameAccount(session: Session, accountId: string): void {
  if (accountId === session.accountId) return;
  throw new TagPolicyError(
    "wrong-account",
    `The plan is for account ${accountId}, but the credentials lead to ${session.accountId}. ` +
      `Nothing was written. Choose another profile or role, or plan again.`,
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
