import type { AwsCredentialIdentity } from "@smithy/types";
import { messageOf } from "../../errors";
import { stoppedError, unlessStopped, type Context } from "../calls/context";

export type CredentialSource = (context: Context) => Promise<AwsCredentialIdentity>;

const RENEW_AHEAD_MS = 300_000;
const EXPIRED = "The AWS credentials have expired. Renew them and run again.";

/** Holds the credentials in use and renews them. When it cannot, it stops the run. */
export class Credentials {
  current: AwsCredentialIdentity | undefined;
  private renewAt = Infinity;
  private fetching: Promise<AwsCredentialIdentity> | undefined;

  constructor(private readonly source: CredentialSource) {}

  async get(context: Context): Promise<AwsCredentialIdentity> {
    const { current } = this;
    if (!current) return this.fetch(context);
    if (Date.now() < this.renewAt) return current;
    return this.fetch(context).catch((error: unknown) => {
      if (this.planRenewal(current) > 0) return current;
      throw this.giveUp(context, error);
    });
  }

  /** After AWS has called `rejected` expired. */
  async replace(context: Context, rejected: AwsCredentialIdentity): Promise<void> {
    if (this.current !== rejected) return;
    const renewed = await this.fetch(context).catch((error: unknown) => {
      throw this.giveUp(context, error);
    });
    const isSame =
      renewed.accessKeyId === rejected.accessKeyId &&
      renewed.sessionToken === rejected.sessionToken;
    if (isSame) throw this.giveUp(context);
  }

  private fetch(context: Context): Promise<AwsCredentialIdentity> {
    this.fetching ??= this.source(context)
      .then((identity) => {
        this.planRenewal(identity);
        return (this.current = identity);
      })
      .finally(() => (this.fetching = undefined));
    return unlessStopped(context, this.fetching);
  }

  /** Returns the time that the credentials have left. */
  private planRenewal({ expiration }: AwsCredentialIdentity): number {
    const leftMs = (expiration?.getTime() ?? Infinity) - Date.now();
    this.renewAt = Date.now() + leftMs - Math.min(RENEW_AHEAD_MS, leftMs / 2);
    return leftMs;
  }

  private giveUp(context: Context, cause?: unknown): Error {
    context.stop(cause === undefined ? EXPIRED : `${EXPIRED} Renewal failed: ${messageOf(cause)}`);
    return stoppedError(context);
  }
}
