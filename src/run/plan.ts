import type { Connection } from "../aws/calls/connection";
import { kindNamed } from "../kinds";
import type { Mapping } from "../mapping/types";
import { makePlan, type PlannerOptions } from "../plan";
import type { Plan } from "../plan/types";
import type { Readings } from "../resources";
import { compileRules } from "../rules";
import { scan, type Selection } from "../scan";
import type { RunControl } from "../scan/progress";
import { needsOf } from "./scan-needs";

export interface PlanOptions extends Omit<Selection, "only">, Omit<PlannerOptions, "kindNamed"> {
  readonly mapping: Mapping;
}

export interface Planned {
  readonly plan: Plan;
  /** For an apply that follows with no wait, and with no other writer in between. */
  readonly readings: Readings;
}

/** Scans the account and works out what the mapping would change. It makes no write call. */
export async function runPlan(
  connection: Connection,
  { mapping, kinds, regions, trustIndex, onUnmatched }: PlanOptions,
  control?: RunControl,
): Promise<Planned> {
  const rules = compileRules(mapping);
  const { inventory, readings } = await scan(
    connection,
    { kinds, regions },
    needsOf(rules),
    control,
  );
  return { plan: makePlan(inventory, rules, { kindNamed, trustIndex, onUnmatched }), readings };
}
