import { createInterface } from "node:readline";
import { hasFailures } from "../apply/counts";
import type { ApplyResult } from "../apply/types";
import { TagPolicyError } from "../errors";
import type { ChangedResource } from "../plan/types";
import { problemsOf, resultAsText, undoCommandOf } from "../report";
import type { Readings } from "../resources";
import { plural } from "../words";
import type { AwsFlags, Connected } from "./aws-flags";
import type { Invocation } from "./command";
import { profileInEffect } from "./profile";
import { isTerminal } from "./streams";

export interface WriteFlags extends AwsFlags {
  readonly yes?: true;
  readonly journal?: string;
  readonly limit?: number;
}

/** The next line typed; empty after Ctrl-D or a signal. */
async function readAnswer(signal: AbortSignal): Promise<string> {
  const lines = createInterface({ input: process.stdin, terminal: false, signal });
  try {
    for await (const line of lines) return line;
    process.stderr.write("\n");
    return "";
  } finally {
    lines.close();
  }
}

/**
 * Returns only if the user agrees to the changes that were just printed. It gives the readings that
 * still count: none after a wait for a person, who may have edited tags meanwhile.
 */
export async function confirm(
  {
    plan: { resources },
    readings,
  }: { plan: { resources: readonly ChangedResource[] }; readings?: Readings },
  { yes }: WriteFlags,
  { connection, control }: Connected,
): Promise<Readings | undefined> {
  if (yes) return readings;
  if (!isTerminal(process.stdin) || !isTerminal(process.stderr)) {
    const message = "Nothing was written: there is no terminal to ask on. Add --yes to go ahead.";
    throw new TagPolicyError("invalid-input", message);
  }
  // A long plan has scrolled its headline away.
  const changes = plural(resources.flatMap((resource) => resource.changes).length, "change");
  const where = `${plural(resources.length, "resource")} in account ${connection.accountId}`;
  process.stderr.write(`\nWrite ${changes} to ${where}? [y/N] `);
  if (!/^y(es)?$/i.test((await readAnswer(control.signal)).trim())) {
    throw new TagPolicyError("stopped", "Cancelled. Nothing was written.");
  }
  return undefined;
}

/** Prints the closing summary, and gives the exit code. */
export function reportResult(
  result: ApplyResult,
  { flags, output }: Pick<Invocation<WriteFlags>, "flags" | "output">,
  { connection }: Connected,
): number {
  const undoCommand = undoCommandOf(result, {
    region: connection.region,
    profile: profileInEffect(flags.profile),
    roles: flags.role,
  });
  const options = { colour: output.colour, limit: flags.limit, listWritten: false, undoCommand };
  output.print(`\n${resultAsText(result, options)}`);
  output.echoErrors(problemsOf(result));
  return hasFailures(result) ? 1 : 0;
}
