import { messageOf, TagPolicyError } from "../../errors";
import { hasFault } from "../calls/aws-error";
import { openConnection, signedBy, type Connection } from "../calls/connection";
import { throwIfStopped, withContext, type Context, type ContextOptions } from "../calls/context";
import { fixed, sourceFor } from "./credential-chain";
import { Credentials } from "./credentials";
import { loadProfile } from "./profile";
import type { AwsSettings } from "./settings";
import { callerIdentity } from "./sts";

/** A connection to the account that the settings lead to, once its identity has been checked. */
export async function connect(
  settings: AwsSettings,
  control?: ContextOptions,
): Promise<Connection> {
  const unsigned = openConnection(settings, await loadProfile(settings));
  try {
    const connection = await withContext(control, (context) => identified(unsigned, context));
    checkAccount(connection.accountId, settings);
    return connection;
  } catch (error) {
    unsigned.close();
    throw explained(error);
  }
}

export async function withConnection<T>(
  settings: AwsSettings,
  control: ContextOptions | undefined,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const connection = await connect(settings, control);
  return work(connection).finally(connection.close);
}

/** Renewed credentials are used only if they are of the same account. */
async function identified(unsigned: Connection, context: Context): Promise<Connection> {
  const source = sourceFor(unsigned);
  let first: Pick<Connection, "accountId" | "partition"> | undefined;
  const credentials = new Credentials(async (current) => {
    const keys = await source(current);
    const found = await callerIdentity(signedBy(unsigned, new Credentials(fixed(keys))), current);
    first ??= found;
    if (found.accountId !== first.accountId) {
      current.stop(
        `The renewed credentials lead to account ${found.accountId}, not ${first.accountId}. Check the profile and run again.`,
      );
    }
    throwIfStopped(current);
    return keys;
  });
  await credentials.get(context);
  return { ...signedBy(unsigned, credentials), ...first };
}

function checkAccount(accountId: string, settings: AwsSettings): void {
  const { allowedAccountIds: allowed, forbiddenAccountIds: forbidden } = settings;
  const refuse = (why: string): never => {
    throw new TagPolicyError(
      "wrong-account",
      `The credentials lead to account ${accountId}, which ${why}. Check the profile and roles.`,
    );
  };
  if (forbidden?.includes(accountId)) refuse("is in forbiddenAccountIds");
  if (allowed?.length && !allowed.includes(accountId)) {
    refuse(`is not in allowedAccountIds or --account (${allowed.join(", ")})`);
  }
}

function explained(error: unknown): TagPolicyError {
  if (error instanceof TagPolicyError) return error;
  if (hasFault(error, "stopped")) return new TagPolicyError("stopped", error.message);
  const cause = messageOf(error);
  if (hasFault(error, "unavailable") || /certificate|SSL/.test(cause)) {
    const advice = "Check the network, the region, and any proxy, CA bundle or custom endpoint.";
    return new TagPolicyError("nothing-read", `AWS cannot be reached: ${cause}. ${advice}`);
  }
  const problem = cause.includes("from any providers")
    ? "No AWS credentials were found"
    : `The AWS credentials do not work: ${cause.replace(/\.$/, "")}`;
  return new TagPolicyError(
    "no-credentials",
    `${problem}. Set AWS_PROFILE (aws:profile in a stack), or AWS_ACCESS_KEY_ID and ` +
      `AWS_SECRET_ACCESS_KEY, and check them with "aws sts get-caller-identity".`,
  );
}
