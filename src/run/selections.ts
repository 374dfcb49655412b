import { rethrowStop } from "../aws/calls/aws-error";
import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { makePlan, type PlannerOptions } from "../plan";
import type { Plan } from "../plan/types";
import type { Rules } from "../rules/types";
import type { Inventory } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import { readSelections } from "../sources/selections";

/** Plans, and plans again if Backup or DLM chooses by tag among what would lose a tag or a value. */
export async function planSparingBackups(
  connection: Connection,
  inventory: Inventory,
  rules: Rules,
  options: PlannerOptions,
  control?: RunControl,
): Promise<Plan> {
  const draft = makePlan(inventory, rules, options);
  const losing = draft.resources.filter(({ changes }) =>
    changes.some((change) => change.oldValue !== null && !rules.insists(change)),
  );
  const { selections, notices } = await withScope(connection, control, (home) =>
    readSelections(home, losing),
  ).catch(rethrowStop());
  const again = { ...options, selections, onUnmatched: undefined };
  const plan = selections.length > 0 ? makePlan(inventory, rules, again) : draft;
  return { ...plan, notices: [...notices, ...plan.notices] };
}
