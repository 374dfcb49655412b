import { hasFault } from "../aws/calls/aws-error";
import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { selectKinds } from "../kinds";
import type { OrganizationPolicy } from "../mapping/organization-policy";
import type { Mapping } from "../mapping/types";
import { matchCosts } from "../plan/spend-matching";
import type { Finding } from "../rules";
import type { Selection } from "../scan";
import type { RunControl } from "../scan/progress";
import type { Costs } from "../sources/costs/types";
import { type EffectivePolicy, readEffectivePolicy } from "../sources/organization-policy";
import { suggestMapping } from "../suggest";
import type { Suggestion } from "../suggest/types";
import { distinct } from "../words";
import { type ScannedAccount, takeInventory } from "./inventory";
import { findingsOn } from "./mapping-warnings";

export interface SuggestRequest extends Pick<Selection, "kinds" | "regions"> {
  readonly existing?: Mapping;
  readonly tags?: readonly string[];
  readonly policy?: OrganizationPolicy;
  readonly costs?: Costs;
}

/** A suggestion can do without the policy, so it does not wait long for it. */
const POLICY_PATIENCE = "10s";

export async function policyIfReadable(
  connection: Connection,
  control: RunControl = {},
): Promise<EffectivePolicy> {
  try {
    return await withScope(
      connection,
      { ...control, timeout: POLICY_PATIENCE },
      readEffectivePolicy,
    );
  } catch (error) {
    if (!hasFault(error, "stopped")) throw error;
    // If the whole run was cancelled, the scan says so.
    return { status: "unreadable", reason: "AWS Organizations did not answer in time." };
  }
}

export async function runSuggest(
  connection: Connection,
  { kinds, regions, existing, tags, policy, costs }: SuggestRequest,
  control?: RunControl,
): Promise<{ suggestion: Suggestion; inventory: ScannedAccount }> {
  const inventory = await takeInventory(connection, { kinds, regions, mapping: existing }, control);
  const { resources, parents, sources } = inventory;
  if (costs) {
    const { matched } = matchCosts(resources, costs, connection.accountId);
    for (const [resource, cost] of matched) Object.assign(resource, { cost });
  }
  // `check` is run with these kinds, or with none named.
  const checked = distinct([kinds, undefined].flatMap(selectKinds).map(({ name }) => name));
  const check = (mapping: Mapping): Finding[] => findingsOn(mapping, checked, sources);
  return {
    suggestion: suggestMapping(resources, { existing, parents, sources, tags, policy, check }),
    inventory,
  };
}
