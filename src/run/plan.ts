import type { Connection } from "../aws/calls/connection";
import { kindNamed } from "../kinds";
import type { Mapping } from "../mapping/types";
import { makePlan, type PlannerOptions } from "../plan";
import type { Plan } from "../plan/types";
import type { Readings } from "../resources";
import { compileRules } from "../rules";
import { scan, type Selection } from "../scan";
import type { RunControl } from "../scan/progress";
import { narrow } from "./resources";
import { needsOf } from "./scan-needs";
import { loadCosts, withSpend } from "./spend";

export interface PlanOptions extends Selection, Omit<PlannerOptions, "kindNamed"> {
  readonly mapping: Mapping;
  /** Only these ARNs. Where `kinds` or `regions` is unset, the ARNs decide. */
  readonly resources?: readonly string[];
  /** Cost files: a file, a folder or an `s3://` prefix. */
  readonly costs?: string;
}

export interface Planned {
  readonly plan: Plan;
  /** For an apply that follows with no wait, and with no other writer in between. */
  readonly readings: Readings;
  /** Those of `resources` or `only` that were looked for in full, and do not exist. */
  readonly missing?: readonly string[];
}

/** Scans the account and works out what the mapping would change. It makes no write call. */
export async function runPlan(
  connection: Connection,
  options: PlanOptions,
  control?: RunControl,
): Promise<Planned> {
  const { mapping, trustIndex, onUnmatched } = options;
  const rules = compileRules(mapping);
  const { selection, missingFrom } = narrow(connection, options);
  const costs = await loadCosts(connection, options.costs, control);
  const { inventory, readings } = await scan(connection, selection, needsOf(rules), control);
  const { missing, notices } = missingFrom(inventory);
  const plan = makePlan({ ...inventory, notices }, rules, { kindNamed, trustIndex, onUnmatched });
  return { plan: withSpend({ plan, inventory, rules }, costs), readings, missing };
}
