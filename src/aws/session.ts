import { messageOf, TagPolicyError } from "../errors";
import type { Tags } from "../tags";
import { AwsError, hasFault } from "./aws-error";
import type { CallCounts } from "./call-record";
import { Caller } from "./caller";
import { openConnection, type Connection } from "./connection";
import { withContext, type Context, type ContextOptions } from "./context";
import { identify } from "./identity";
import { endpointOf } from "./profile";
import { GLOBAL, type Scope } from "./scope";
import { iamActionOf } from "./service";
import type { AwsSettings } from "./settings";

const GLOBAL_REGIONS: Readonly<Record<string, string>> = {
  aws: "us-east-1",
  "aws-cn": "cn-northwest-1",
  "aws-us-gov": "us-gov-west-1",
};

/** A resource's tags, and when they were seen. */
export interface Reading {
  readonly tags: Tags;
  readonly at: number;
}

/** A connection to one account whose identity has been checked. */
export class Session {
  /** What the user should hear once, however often it comes up. */
  readonly notices = new Set<string>();
  /** A scan's direct reads by ARN, which an apply that follows at once need not repeat. */
  readonly readings = new Map<string, Reading>();
  private readonly avoided = new Set<string>();

  constructor(
    readonly connection: Connection,
    private readonly caller: Caller,
    readonly accountId: string,
    readonly partition: string,
  ) {}

  get region(): string {
    return this.connection.region;
  }

  get calls(): CallCounts {
    return { ...this.connection.counts };
  }

  /** Call it after waiting for a person, who may have edited tags meanwhile. */
  forgetReads(): void {
    this.readings.clear();
  }

  close(): void {
    this.connection.transport.close();
  }

  scope(context: Context, where: string): Scope {
    const { caller, accountId, partition } = this;
    const { settings, profile } = this.connection;
    const region = where === GLOBAL ? (GLOBAL_REGIONS[partition] ?? this.region) : where;
    return {
      accountId,
      partition,
      region,
      call: (service, action, input) => caller.call(context, region, service, action, input),
      async *pages(service, action, input, tokenField, next) {
        const seen = new Set<string>();
        for (let request = input; ;) {
          const page = await caller.call(context, region, service, action, request);
          yield page;
          const token = next(page);
          if (!token) return;
          if (seen.has(token))
            throw new AwsError("refused", `${iamActionOf(service, action)} repeats its pages.`);
          seen.add(token);
          request = Object.assign({}, input, { [tokenField]: token });
        }
      },
      inRegion: (other) => this.scope(context, other),
      hasCustomEndpoint: (service) => endpointOf(service, settings, profile) !== undefined,
      avoids: (shortcut) => this.avoided.has(`${shortcut} ${region}`),
      avoid: (shortcut, notice) => {
        this.avoided.add(`${shortcut} ${region}`);
        if (!this.avoided.has(shortcut)) this.notices.add(notice);
        this.avoided.add(shortcut);
      },
    };
  }
}

export async function connect(settings: AwsSettings, control?: ContextOptions): Promise<Session> {
  const connection = await openConnection(settings);
  try {
    const { accountId, partition, credentials } = await withContext(control, (context) =>
      identify(connection, context),
    );
    checkAccount(accountId, settings);
    const caller = new Caller(connection, credentials, accountId);
    return new Session(connection, caller, accountId, partition);
  } catch (error) {
    connection.transport.close();
    throw explained(error);
  }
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
