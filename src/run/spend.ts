import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { KINDS } from "../kinds";
import { spendOf, type PlanWithInputs } from "../plan/spend";
import type { Plan } from "../plan/types";
import type { RunControl } from "../scan/progress";
import type * as Reader from "../sources/costs";
import { resolveCosts } from "../sources/costs/location";
import type { Costs } from "../sources/costs/types";

/** Call before the scan, so that a bad file fails before the wait. */
export async function loadCosts(
  connection: Connection,
  options: { readonly costs?: string } | string | undefined,
  control?: RunControl,
): Promise<Costs | undefined> {
  const option = typeof options === "object" ? options.costs : options;
  if (option === undefined) return undefined;
  const location = resolveCosts(option);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- A plan without costs loads no reader.
  const { readCosts } = require("../sources/costs") as typeof Reader;
  return withScope(connection, control, (aws) => readCosts(aws, location));
}

/** The plan, with its `spend` if there are costs. */
export function withSpend(planned: PlanWithInputs, costs: Costs | undefined): Plan {
  return costs ? { ...planned.plan, spend: spendOf(planned, costs, KINDS) } : planned.plan;
}
