import type { ApplyResult, Outcome } from "../../apply/types";
import type { Plan } from "../../plan/types";
import { identityOf } from "../../report/describe";
import type { ResourceRef } from "../../resources";
import type { Change } from "../../rules/types";
import type { Fields, Level, Log } from "./log";

/** awsRetagger logged these by name, and the other kinds by ARN. */
const LOGGED_BY_ID = ["cloudwatch-groups", "ec2-instances", "s3-buckets"];

/** Where awsRetagger had a message, it is kept to the letter: people's alerts match on it. */
const RECORDS: Record<Outcome, readonly [Level, string]> = {
  written: ["info", "Set tag on resource"],
  unneeded: ["debug", "Tag no longer needs the change"],
  skipped: ["warning", "Skipped tag on resource"],
  deferred: ["info", "Deferred tag to a later run"],
  gone: ["info", "Resource is gone"],
  unread: ["error", "Failed to get tags"],
  failed: ["error", "Failed to set tag on resource"],
  unknown: ["error", "Unknown whether tag was set on resource"],
  "not-started": ["warning", "Stopped before setting tag on resource"],
};

type Resource = ResourceRef & { readonly arn?: string };

function resourceFields({ kind, id, arn }: Resource): Fields {
  return { kind, resource: LOGGED_BY_ID.includes(kind) ? id : (arn ?? id) };
}

function changeFields(resource: Resource, change: Change): Fields {
  return {
    ...resourceFields(resource),
    tag_name: change.key,
    tag_value: change.newValue ?? undefined,
    old_value: change.oldValue ?? undefined,
    rule: change.rule,
  };
}

export function logUnmatched(log: Log, resource: Resource, key: string, value: string): void {
  const error = "No match found for the sanity check";
  const fields = { ...resourceFields(resource), tag_name: key, tag_value: value, error };
  log("info", "Sanity check failed", fields);
}

export function logPlan(log: Log, plan: Plan, dryRun: boolean): void {
  for (const notice of plan.notices) log("info", notice);
  for (const { kind, id, reason } of plan.unread) {
    const msg = id === undefined ? "Failed to list resources" : RECORDS.unread[1];
    log("error", msg, { kind, resource: id, error: reason });
  }
  for (const conflict of plan.conflicts) {
    const fields = { ...resourceFields(conflict), tag_name: conflict.key, error: conflict.reason };
    log("warning", "Conflicting tags on resource", fields);
  }
  for (const skip of plan.skipped) {
    log(...RECORDS[skip.outcome], { ...changeFields(skip, skip.change), error: skip.reason });
  }
  for (const resource of plan.resources) {
    for (const change of resource.changes) {
      const edit = change.newValue === null ? "remove tag from" : "set tag on";
      const msg = `${dryRun ? "Would" : "Prepare to"} ${edit} resource`;
      log(dryRun ? "info" : "debug", msg, changeFields(resource, change));
    }
  }
}

export function logResult(log: Log, plan: Plan, result: ApplyResult): void {
  const arns = new Map(plan.resources.map((resource) => [identityOf(resource), resource.arn]));
  for (const notice of result.notices) log("warning", notice);
  for (const { change, outcome, reason, ...resource } of result.results) {
    const [level, msg] = RECORDS[outcome];
    const removed = outcome === "written" && change.newValue === null;
    const fields = changeFields({ ...resource, arn: arns.get(identityOf(resource)) }, change);
    log(level, removed ? "Removed tag from resource" : msg, { ...fields, error: reason });
  }
  if (result.stopped !== undefined) log("error", "Stopped early", { error: result.stopped });
}
