import { TagPolicyError } from "../../errors";
import { resolveJournal } from "../../journal/location";
import { kindNamed } from "../../kinds";
import { describeUnread, printable, undoPlanAsText } from "../../report";
import { columns } from "../../report/columns";
import { listRuns, planUndo, runUndo } from "../../run/undo";
import { numeral } from "../../words";
import { addAwsFlags, type Connected, withAws } from "../aws-flags";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import { journalOption, limitOption, yesOption } from "../flags";
import type { Output } from "../output";
import { confirm, reportResult, type WriteFlags } from "../writing";

interface Flags extends WriteFlags {
  readonly list?: true;
}

export const define: Define = (command) => {
  command
    .argument("[run]", "the run to undo (default: this account's latest)")
    .option("--list", "list this account's runs, newest first")
    .addOption(journalOption())
    .addOption(limitOption())
    .addOption(yesOption());
  addAwsFlags(command);
  addExamples(command, "undo", "undo --list", "undo --yes --journal s3://my-bucket/tag-policy");
  setAction(command, run);
};

async function list(
  journal: string,
  output: Output,
  { connection, control }: Connected,
): Promise<number> {
  const runs = await listRuns(connection, journal, control);
  const rows = runs.map(({ run, startedAt, resources, changes, undoes }) => [
    run,
    startedAt,
    numeral(resources),
    numeral(changes),
    undoes ?? "",
  ]);
  output.print(
    runs.length === 0
      ? printable(`Account ${connection.accountId} has no runs in ${journal}.`)
      : columns([["RUN", "STARTED", "RESOURCES", "CHANGES", "UNDOES"], ...rows]),
  );
  return 0;
}

async function undo(
  journal: string,
  invocation: Invocation<Flags>,
  connected: Connected,
): Promise<number> {
  const { flags, args, output } = invocation;
  const { connection, control } = connected;
  const planned = await planUndo(connection, { journal, run: args[0] }, control);
  const { plan } = planned;
  const resources = plan.resources.map((resource) => ({
    ...resource,
    sideEffect: kindNamed(resource.kind).sideEffect,
  }));
  output.print(
    undoPlanAsText({ ...plan, resources }, { colour: output.colour, limit: flags.limit }),
  );
  output.echoErrors(describeUnread(plan.unread));
  const readExitCode = plan.unread.length > 0 ? 1 : 0;
  if (plan.resources.length === 0) return readExitCode;

  output.warn(
    plan.undoes === undefined
      ? "Unless you change the mapping, the next apply or pulumi up will reapply its changes."
      : `That run was itself an undo, so this brings back the changes of run ${plan.undoes}.`,
  );
  const readings = await confirm(planned, flags, connected);
  const result = await runUndo(connection, plan, { journal, readings }, control);
  return Math.max(reportResult(result, invocation, connected), readExitCode);
}

function run(invocation: Invocation<Flags>): Promise<number> {
  const { flags, args, output, refuse } = invocation;
  if (flags.list) {
    refuse(["yes", "limit"], "with --list, which only lists the runs");
    if (args.length > 0) {
      throw new TagPolicyError("invalid-input", "Give either a run to undo or --list, not both.");
    }
  }
  const journal = resolveJournal(flags.journal);
  return withAws(flags, output, (connected) =>
    flags.list ? list(journal, output, connected) : undo(journal, invocation, connected),
  );
}
