import { TagPolicyError } from "../../errors";
import { resolveJournal } from "../../journal/location";
import { checkCap } from "../../plan/cap";
import { describeUnread, planAsText } from "../../report";
import { runApply } from "../../run/apply";
import type { Planned } from "../../run/plan";
import { readPlanFile } from "../../run/read-plan";
import { addAwsFlags, type Connected, withAws } from "../aws-flags";
import { regionsIn } from "../../run/resources";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import { readConfig, yesOption } from "../flags";
import {
  addPlanningFlags,
  checkPlanningFlags,
  fightsIn,
  type PlanningFlags,
  scan,
} from "../planning";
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

async function showAndApply(
  planned: Planned,
  invocation: Invocation<Flags>,
  connected: Connected,
): Promise<number> {
  const { flags, args, output } = invocation;
  const { plan } = planned;
  const { limit, trustIndex, maxResources } = flags;
  const fullPlanAt = args[0] ?? "run plan with --format csv or --out FILE";
  // A saved plan is as old as its review: its changes may be "pending" because it was just applied.
  const fights = args[0] === undefined ? await fightsIn(plan, flags, connected) : [];
  output.print(planAsText(plan, { colour: output.colour, limit, fullPlanAt, fights }));
  output.echoErrors(describeUnread(plan.unread));
  const scanExitCode = plan.unread.length > 0 ? 1 : 0;
  checkCap(plan, maxResources);
  if (plan.resources.length === 0) return scanExitCode;

  const readings = await confirm(planned, flags, connected);
  const options = { journal: resolveJournal(flags.journal), trustIndex, maxResources, readings };
  const result = await runApply(connected.connection, plan, options, connected.control);
  return Math.max(reportResult(result, invocation, connected), scanExitCode);
}

function applySaved(file: string, invocation: Invocation<Flags>): Promise<number> {
  const { flags, output, refuse } = invocation;
  refuse(
    ["config", "kinds", "regions", "resources", "costs"],
    "with a saved plan, which carries its own",
  );
  const plan = readPlanFile(file);
  return withAws({ ...flags, regions: plan.regions }, output, (connected) => {
    const { accountId } = connected.connection;
    if (accountId === plan.accountId)
      return showAndApply({ plan, readings: new Map() }, invocation, connected);
    throw new TagPolicyError(
      "wrong-account",
      `${file} is a plan for account ${plan.accountId}, but the credentials reach ${accountId}. ` +
        "Nothing was written. Use --profile or --role to reach the plan's account.",
    );
  });
}

function run(invocation: Invocation<Flags>): Promise<number> {
  const { flags, args, output } = invocation;
  checkPlanningFlags(flags);
  if (args[0] !== undefined) return applySaved(args[0], invocation);
  const mapping = readConfig(flags.config, output);
  return withAws({ regions: regionsIn(flags.resources), ...flags }, output, async (connected) =>
    showAndApply(await scan(mapping, flags, connected), invocation, connected),
  );
}
