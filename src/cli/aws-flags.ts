import { type Command, InvalidArgumentError, Option } from "commander";
import type { Connection } from "../aws/calls/connection";
import type { AssumeRole, AwsSettings } from "../aws/identity/settings";
import { parseDuration } from "../duration";
import { describeCall } from "../report/describe";
import type { RunControl } from "../scan/progress";
import { prompts, withExternalIds } from "./ask";
import { describeFailure } from "./command";
import { once, parseCount, parseList, type ScanFlags, textOption } from "./flags";
import { LOG_LEVELS, type LogLevel, type Output } from "./output";
import { parseRole } from "./role-flag";
import { stopOnSignals } from "./stop-signal";

export interface AwsFlags {
  readonly region?: string;
  readonly profile?: string;
  readonly role?: readonly AssumeRole[];
  readonly account?: readonly string[];
  readonly timeout?: string;
  readonly maxAttempts?: number;
  readonly maxBackoff?: string;
  readonly retryOn?: readonly string[];
  readonly logLevel: LogLevel;
}

/** Those that mean nothing to a command that does not connect. */
export const AWS_FLAGS = [
  "region",
  "profile",
  "role",
  "account",
  "timeout",
  "maxAttempts",
  "maxBackoff",
  "retryOn",
] as const satisfies (keyof AwsFlags)[];

export interface Connected {
  readonly connection: Connection;
  /** Carries the signals, the deadline, the progress line and the debug log. */
  readonly control: RunControl & { readonly signal: AbortSignal };
}

function parseAccounts(text: string, earlier?: readonly string[]): string[] {
  const accounts = parseList(text, earlier);
  if (accounts.every((account) => /^\d{12}$/.test(account))) return accounts;
  throw new InvalidArgumentError("An account id has twelve digits.");
}

/** Add these last: they go under a heading of their own. */
export function addAwsFlags(command: Command): void {
  command
    .optionsGroup("AWS options:")
    .addOption(textOption("--region <name>", "the home region (default: the environment's)"))
    .addOption(textOption("--profile <name>", "a profile from the shared AWS files"))
    .option("--role <arn>", "a role to assume; repeat it for a chain", parseRole)
    .option("--account <id,id>", "stop unless the credentials reach one of these", parseAccounts)
    .addOption(textOption("--timeout <time>", "deadline for a scan and for an apply, such as 90s"))
    .option("--max-attempts <n>", "attempts for a transient fault (default: 3)", once(parseCount))
    .addOption(textOption("--max-backoff <time>", "longest wait between attempts (default: 20s)"))
    .option("--retry-on <a,b>", "further error codes to retry", parseList)
    .addOption(
      new Option("--log-level <level>", "debug logs every AWS call")
        .choices(LOG_LEVELS)
        .default("info"),
    );
}

function settingsOf(flags: AwsFlags & ScanFlags): AwsSettings {
  return {
    region: flags.region,
    regions: flags.regions,
    profile: flags.profile,
    assumeRoles: flags.role,
    allowedAccountIds: flags.account,
    retry: { maxAttempts: flags.maxAttempts, maxBackoff: flags.maxBackoff, codes: flags.retryOn },
    ...prompts(),
  };
}

/** Runs `work` in the account that the flags reach. Gives its exit code, or that of a signal. */
export async function withAws(
  flags: AwsFlags & ScanFlags,
  output: Output,
  work: (connected: Connected) => Promise<number>,
): Promise<number> {
  if (flags.timeout !== undefined) parseDuration(flags.timeout, "--timeout");
  if (flags.maxBackoff !== undefined) parseDuration(flags.maxBackoff, "--max-backoff");

  const stop = stopOnSignals(output.warn);
  const control: Connected["control"] = {
    signal: stop.signal,
    timeout: flags.timeout,
    onProgress: output.progress,
    onCall: (call) => {
      if (flags.logLevel === "debug") output.debug(describeCall(call));
    },
  };
  try {
    // Loaded here, so that help and an offline explain load no AWS package.
    const { withConnection } = await import("../aws/identity/connect.js");
    const role = flags.role && (await withExternalIds(flags.role, stop.signal));
    const exitCode = await withConnection(settingsOf({ ...flags, role }), control, (connection) =>
      work({ connection, control }),
    );
    return stop.exitCode() ?? exitCode;
  } catch (error) {
    output.error(describeFailure(error));
    return stop.exitCode() ?? 1;
  }
}
