import { TagPolicyError } from "../errors";
import { selectKinds } from "../kinds";
import type { Options } from "../options";
import { type AnyPlan, combined, isOrganization, plansIn } from "../plan/organization";
import type { Plan } from "../plan/types";
import { type Policy, policyOf } from "./policy";
import { arnsIn, selectByArn } from "./resources";

/** The policy under which an earlier plan is applied. An option beats what the plan records. */
export function policyForSaved(plan: AnyPlan, options: Options): Policy {
  for (const part of plansIn(plan)) checkScope(part, options);
  const { guards, regions, mapping } = combined(plan);
  const { mode = guards?.mode, maxResources = guards?.maxResources } = options;
  const organization = isOrganization(plan)
    ? {
        ...(options.organization ?? plan.organization),
        maxResources: options.organization?.maxResources ?? plan.organization.maxResources,
      }
    : options.organization;
  const where = { organization, regions: regions.length > 0 ? regions : undefined };
  return policyOf({ ...options, mode, maxResources, ...where }, mapping);
}

/** Options that narrow a scan cannot narrow a plan, but must not be passed over either. */
function checkScope(plan: Plan, { kinds, regions = "all", resources }: Options): void {
  const kindNames = kinds && new Set(selectKinds(kinds).map(({ name }) => name));
  const own = resources && arnsIn(plan, resources);
  const named = own?.length ? selectByArn(plan, own, { kinds }).selection.only : own && [];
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
