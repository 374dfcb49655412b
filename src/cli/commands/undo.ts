import { kindNamed } from "../../aws/kinds";
import { TagPolicyError } from "../../errors";
import { resolveJournal } from "../../reconcile/journal/location";
import { applyUndo, listRuns, planUndo } from "../../reconcile/undo";
import { describeUnread, printable, undoPlanAsText } from "../../report";
import { columns } from "../../report/columns";
import { numeral } from "../../report/words";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import { addAwsFlags, type Connection, withAws } from "../connection";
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
  { session, control }: Connection,
): Promise<number> {
  const runs = await listRuns(session, journal, control);
  const rows = runs.map(({ run, startedAt, resources, changes, undoes }) => [
    run,
    startedAt,
    numeral(resources),
    numeral(changes),
    undoes ?? "",
  ]);
  output.print(
    runs.length === 0
      ? printable(`Account ${session.accountId} has no runs in ${journal}.`)
      : columns([["RUN", "STARTED", "RESOURCES", "CHANGES", "UNDOES"], ...rows]),
  );
  return 0;
}

async function undo(
  journal: string,
  invocation: Invocation<Flags>,
  connection: Connection,
): Promise<number> {
  const { flags, args, output } = invocation;
  const { session, control } = connection;
  const plan = await planUndo(session, { journal, run: args[0] }, control);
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
  await confirm(plan.resources, flags, connection);
  const result = await applyUndo(session, plan, { journal }, control);
  return Math.max(reportResult(result, invocation, connection), readExitCode);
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
  return withAws(flags, output, (connection) =>
    flags.list ? list(journal, output, connection) : undo(journal, invocation, connection),
  );
}
