/* eslint-disable @typescript-eslint/no-require-imports -- A plan without `iac` loads no reader. */
import { rethrowStop } from "../aws/calls/aws-error";
import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import type { Mapping } from "../mapping/types";
import type { PlannerOptions } from "../plan";
import { isBeanstalkStack } from "../plan/controllers";
import { DeclaringCode } from "../plan/iac";
import type { Plan } from "../plan/types";
import type { Rules } from "../rules/types";
import type { Inventory } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import type * as Readers from "../sources/iac";
import { planSparingBackups } from "./selections";

export type States = Readers.States;

function readers(): typeof Readers {
  return require("../sources/iac") as typeof Readers;
}

/** Call once, with the caller's connection and before any scan. The result serves every account. */
export async function readStates(
  connection: Connection,
  { iac }: Mapping,
  control?: RunControl,
): Promise<States | undefined> {
  if (!iac?.terraform && !iac?.pulumi) return undefined;
  return withScope(connection.caller ?? connection, control, (aws) =>
    readers().readStateFiles(aws, iac),
  ).catch(rethrowStop());
}

/** Plans, and holds back the changes that the code which the mapping names would revert. */
export async function planBesideCode(
  connection: Connection,
  inventory: Inventory,
  rules: Rules,
  options: PlannerOptions,
  states: States | undefined,
  control?: RunControl,
): Promise<Plan> {
  const { iac } = rules.mapping;
  if (!iac) return planSparingBackups(connection, inventory, rules, options, control);
  const inStates = states && readers().declaredInStates(states, inventory);
  const inStacks = ({ resources, skipped }: Plan): ReturnType<typeof Readers.declaredInStacks> =>
    withScope(connection, control, (home) =>
      readers().declaredInStacks(
        home,
        inventory,
        [...resources, ...skipped],
        (name) => !isBeanstalkStack(name),
      ),
    ).catch(rethrowStop());

  let code = new DeclaringCode([], rules);
  const plan = await planSparingBackups(
    connection,
    inventory,
    rules,
    options,
    control,
    async (draft) => {
      const stacks = iac.cloudformation ? await inStacks(draft) : [];
      code = new DeclaringCode([...(inStates?.declared ?? []), ...stacks], rules);
      return code.hold;
    },
  );
  const notices = [...code.notices(), ...(inStates?.notices ?? []), ...plan.notices];
  return { ...plan, iac: code.ownersIn(plan, inventory), notices };
}
