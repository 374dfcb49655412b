import { createInterface } from "node:readline";
import { TagPolicyError } from "../errors";
import { hasFailures } from "../reconcile/counts";
import type { ApplyResult, ChangedResource } from "../reconcile/types";
import { problemsOf, resultAsText, undoCommandOf } from "../report";
import { plural } from "../report/words";
import type { Invocation } from "./command";
import type { AwsFlags, Connection } from "./connection";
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

/** Returns only if the user agrees to the changes that were just printed. */
export async function confirm(
  resources: readonly ChangedResource[],
  { yes }: WriteFlags,
  { session, control }: Connection,
): Promise<void> {
  if (yes) return;
  if (!isTerminal(process.stdin) || !isTerminal(process.stderr)) {
    const message = "Nothing was written: there is no terminal to ask on. Add --yes to go ahead.";
    throw new TagPolicyError("invalid-input", message);
  }
  // A long plan has scrolled its headline away.
  const changes = plural(resources.flatMap((resource) => resource.changes).length, "change");
  const where = `${plural(resources.length, "resource")} in account ${session.accountId}`;
  process.stderr.write(`\nWrite ${changes} to ${where}? [y/N] `);
  if (!/^y(es)?$/i.test((await readAnswer(control.signal)).trim())) {
    throw new TagPolicyError("stopped", "Cancelled. Nothing was written.");
  }
  session.forgetReads();
}

/** Prints the closing summary, and gives the exit code. */
export function reportResult(
  result: ApplyResult,
  { flags, output }: Pick<Invocation<WriteFlags>, "flags" | "output">,
  { session }: Connection,
): number {
  const undoCommand = undoCommandOf(result, {
    region: session.region,
    profile: profileInEffect(flags.profile),
    roles: flags.role,
  });
  const options = { colour: output.colour, limit: flags.limit, listWritten: false, undoCommand };
  output.print(`\n${resultAsText(result, options)}`);
  output.echoErrors(problemsOf(result));
  return hasFailures(result) ? 1 : 0;
}
