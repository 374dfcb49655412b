import type { Plan } from "../../plan/types";
import { describeUnread, planAsText } from "../../report";
import { startRun } from "../../run";
import type { Policy } from "../../run/policy";
import { readPlanFile } from "../../run/read-plan";
import { asPlanned, policyForSaved } from "../../run/saved";
import { addAwsFlags, withAws } from "../aws-flags";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import { yesOption } from "../flags";
import { addPlanningFlags, fightsIn, type PlanningFlags, readPolicy } from "../planning";
import { confirm, reportResult, type WriteFlags } from "../writing";

type Flags = PlanningFlags & WriteFlags;

export const define: Define = (command) => {
  command.argument("[file]", "a plan saved by plan --out (default: plan afresh)");
  addPlanningFlags(command);
  command.addOption(yesOption());
  addAwsFlags(command);
  addExamples(
    command,
    "apply --config mapping.yaml --max-resources 10%",
    "apply plan.json",
    "apply --yes --account 111122223333 --journal s3://my-bucket/tag-policy",
  );
  setAction(command, run);
};

function showAndApply(
  invocation: Invocation<Flags>,
  policy: Policy,
  saved?: Plan,
): Promise<number> {
  const { flags, args, output } = invocation;
  const fullPlanAt = args[0] ?? "run plan with --format csv or --out FILE";
  return withAws(invocation, policy, async (connected) => {
    const run = await startRun(policy, {
      ...connected,
      plan: () => saved && asPlanned(saved),
      async show(plan) {
        // A saved plan is as old as its review: its changes may be "pending" because it was just applied.
        const fights = saved ? [] : await fightsIn(plan, policy, connected);
        const shown = { colour: output.colour, limit: flags.limit, audit: policy.mode === "audit" };
        output.print(planAsText(plan, { ...shown, fullPlanAt, fights }));
        output.echoErrors(describeUnread(plan.unread));
      },
    });
    const scanExitCode = run.plan.unread.length > 0 ? 1 : 0;
    if (!run.hasWrites) return scanExitCode;
    const result = await run.apply({ readings: await confirm(run, flags, connected) });
    return Math.max(reportResult(result, invocation, connected), scanExitCode);
  });
}

function run(invocation: Invocation<Flags>): Promise<number> {
  const { options, args, refuse } = invocation;
  if (args[0] === undefined) return showAndApply(invocation, readPolicy(invocation));
  refuse(
    ["config", "kinds", "regions", "resources", "costs"],
    "with a saved plan, which carries its own",
  );
  const plan = readPlanFile(args[0]);
  return showAndApply(invocation, policyForSaved(plan, options), plan);
}
