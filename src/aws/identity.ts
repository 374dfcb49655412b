import type { Connection } from "./connection";
import { throwIfStopped, type Context } from "./context";
import { fixed, sourceFor } from "./credential-chain";
import { Credentials } from "./credentials";
import { Sts } from "./sts";

export interface Identity {
  readonly accountId: string;
  readonly partition: string;
  /** Renewed ones are used only if they are of the same account. */
  readonly credentials: Credentials;
}

export async function identify(connection: Connection, context: Context): Promise<Identity> {
  const source = sourceFor(connection);
  let first: Omit<Identity, "credentials"> | undefined;
  const credentials = new Credentials(async (current) => {
    const keys = await source(current);
    const found = await new Sts(connection, new Credentials(fixed(keys))).identity(current);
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
  if (!first) throw new Error("The credentials were not identified.");
  return { ...first, credentials };
}
