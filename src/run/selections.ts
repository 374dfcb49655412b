import { rethrowStop } from "../aws/calls/aws-error";
import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { type Hold, makePlan, type PlannerOptions } from "../plan";
import { sparing } from "../plan/selections";
import type { Plan } from "../plan/types";
import type { Rules } from "../rules/types";
import type { Inventory } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import { readSelections } from "../sources/selections";

/** Plans, and plans again if a Backup selection or a DLM policy goes by a tag that would change. */
export async function planSparingBackups(
  connection: Connection,
  inventory: Inventory,
  rules: Rules,
  options: PlannerOptions,
  control?: RunControl,
  /** Holds back further changes, among those that end no backup. */
  holdFor?: (draft: Plan) => Promise<Hold>,
): Promise<Plan> {
  const draft = makePlan(inventory, rules, options);
  const changing = draft.resources
    .map((it) => ({ ...it, changes: it.changes.filter((change) => !rules.insists(change)) }))
    .filter(({ changes }) => changes.length > 0);
  const { selections, notices } = await withScope(connection, control, (home) =>
    readSelections(home, changing),
  ).catch(rethrowStop());
  const keys = new Set(changing.flatMap(({ changes }) => changes.map(({ key }) => key)));
  const matters = selections.some((it) =>
    [...it.anyOf, ...it.allOf].some(({ key }) => keys.has(key)),
  );
  const holds = [
    ...(matters ? [sparing(selections, rules)] : []),
    ...(holdFor ? [await holdFor(draft)] : []),
  ];
  const again = { ...options, holds, onUnmatched: undefined };
  const plan = holds.length > 0 ? makePlan(inventory, rules, again) : draft;
  return { ...plan, notices: [...notices, ...plan.notices] };
}
