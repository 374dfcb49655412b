import type { Connection } from "../aws/calls/connection";
import { kindNamed } from "../kinds";
import type { PlannerOptions } from "../plan";
import type { AccountFacts } from "../plan/spend-figures";
import type { Plan } from "../plan/types";
import type { Readings } from "../resources";
import type { Rules } from "../rules/types";
import type { Inventory } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import type { Costs } from "../sources/costs/types";
import { underOneDeadline } from "./deadline";
import { planBesideCode, readStates, type States } from "./iac";
import { mappingWarnings } from "./mapping-warnings";
import type { Policy } from "./policy";
import { narrow } from "./resources";
import { type RuleScanOptions, scanWithRules } from "./sources";
import { loadCosts, withSpend } from "./spend";

export type PlanOptions = Policy &
  Pick<RuleScanOptions, "only" | "creators" | "known"> &
  Pick<PlannerOptions, "onUnmatched"> & {
    /** The mapping's state files, if they have been read already. */
    readonly states?: States;
    /** For an account of an organization: the bill, which is read once, and what is known of the account. */
    readonly bill?: { readonly costs: Costs; readonly member: AccountFacts };
  };

export interface Planned {
  readonly plan: Plan;
  /** For an apply that follows with no wait, and with no other writer in between. */
  readonly readings: Readings;
  /** Those of `resources` or `only` that were looked for in full, and do not exist. */
  readonly missing?: readonly string[];
}

/** Scans the account and works out what the mapping would change. It makes no write call. */
export function runPlan(
  connection: Connection,
  options: PlanOptions,
  runControl?: RunControl,
): Promise<Planned & { readonly inventory: Inventory; readonly rules: Rules }> {
  return underOneDeadline(runControl, async (control) => {
    const { mapping, creators, known } = options;
    const { selection, missingFrom } = narrow(connection, options);
    const costs = options.bill?.costs ?? (await loadCosts(connection, options, control));
    const states = options.states ?? (await readStates(connection, mapping, control));
    const scanned = await scanWithRules(
      connection,
      mapping,
      { ...selection, creators, known },
      control,
    );
    const { rules, inventory } = scanned;
    const { missing, notices } = missingFrom(inventory);
    const noted = {
      ...inventory,
      notices: [...mappingWarnings(mapping, inventory.kinds), ...notices],
    };
    const planner = { ...options, kindNamed };
    const plan = await planBesideCode(connection, noted, rules, planner, states, control);
    const planned = { plan, inventory, rules, resources: options.resources };
    return { ...scanned, plan: withSpend(planned, costs, options.bill?.member), missing };
  });
}
