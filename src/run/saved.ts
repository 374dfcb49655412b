import { TagPolicyError } from "../errors";
import { selectKinds } from "../kinds";
import type { Options } from "../options";
import type { Plan } from "../plan/types";
import type { Planned } from "./plan";
import { type Policy, policyOf } from "./policy";
import { selectByArn } from "./resources";

/** The policy under which a plan that was made earlier is applied. An option beats what the plan records. */
export function policyForSaved(plan: Plan, options: Options): Policy {
  checkScope(plan, options);
  const { mode = plan.guards?.mode, maxResources = plan.guards?.maxResources } = options;
  return policyOf({ ...options, mode, maxResources, regions: plan.regions }, plan.mapping);
}

export function asPlanned(plan: Plan): Planned {
  return { plan, readings: new Map() };
}

/** Options that narrow a scan cannot narrow a plan, but must not be passed over either. */
function checkScope(plan: Plan, { kinds, regions = "all", resources }: Options): void {
  const kindNames = kinds && new Set(selectKinds(kinds).map(({ name }) => name));
  const named = resources && selectByArn(plan, resources, { kinds }).selection.only;
  const arns = named && new Set(named.map(({ name }) => name));
  const outside = plan.resources.find(
    ({ kind, region, arn }) =>
      kindNames?.has(kind) === false ||
      arns?.has(arn) === false ||
      !(regions === "all" || region === "global" || regions.includes(region)),
  );
  if (!outside) return;
  throw new TagPolicyError(
    "invalid-input",
    `The plan changes ${outside.arn}, which is outside the kinds, regions or resources that apply ` +
      "was given. Nothing was written. Plan again with the same options.",
  );
}
