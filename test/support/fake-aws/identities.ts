import { globMatches, noneAllows, objectionOf, type Asked } from "./governance";
import { many } from "./service";
import type { Store } from "./store";
import type { Governance, PolicyDocument, RoleOptions } from "./types";

export interface Identity {
  readonly account: string;
  readonly arn: string;
  /** The role whose session this is. */
  readonly role?: string;
  readonly sessionToken?: string;
  readonly policy?: PolicyDocument;
  expiresAt: number;
}

type Statement = PolicyDocument["Statement"][number];

function conditionHolds({ Condition = {} }: Statement, prefix: string | undefined) {
  return Object.entries(Condition).every(([operator, tests]) =>
    Object.entries(tests).every(([key, values]) => {
      if (key !== "s3:prefix" || prefix === undefined) return false;
      if (operator === "StringEquals") return many(values).includes(prefix);
      return operator === "StringLike" && globMatches(values, prefix);
    }),
  );
}

export class Identities {
  readonly keys = new Map<string, Identity>();
  readonly roles = new Map<string, RoleOptions>();
  readonly usedActions = new Set<string>();
  /** Binds the callers that have none of their own. */
  policy: PolicyDocument | undefined;
  governance: Governance = {};

  constructor(
    private readonly partition: string,
    private readonly store: Store,
  ) {}

  addKey(accessKey: string, account: string, policy?: PolicyDocument) {
    const arn = `arn:${this.partition}:iam::${account}:user/tester`;
    this.keys.set(accessKey, { account, arn, policy, expiresAt: Infinity });
  }

  startSession(role: string, sessionName: string, seconds: number) {
    const { lifetimeMs = seconds * 1000, policy } = this.roles.get(role) ?? {};
    const account = role.split(":")[4] ?? "";
    const accessKey = `ASIAFAKE${String(this.keys.size).padStart(12, "0")}`;
    const identity = {
      account,
      arn: `arn:${this.partition}:sts::${account}:assumed-role/${role.replace(/.*\//, "")}/${sessionName}`,
      role,
      sessionToken: `fake-session-token-${this.keys.size}`,
      policy,
      expiresAt: Date.now() + lifetimeMs,
    };
    this.keys.set(accessKey, identity);
    return { accessKey, ...identity };
  }

  allows(caller: Identity, action: string, resource: string): boolean {
    return this.objection(caller, { action, resource }) === undefined;
  }

  /** How AWS's message ends, if it denies the request. */
  objection(caller: Identity, asked: Asked): string | undefined {
    const { action, resource, s3Prefix } = asked;
    const resourceTags = this.store.withArn(caller.account, resource)?.tags;
    const governed = objectionOf(this.governance, { resourceTags, ...asked });
    if (governed) return governed;
    const effects = (caller.policy ?? this.policy)?.Statement.filter(
      (statement) =>
        globMatches(statement.Action, action, "i") &&
        globMatches(statement.Resource, resource) &&
        conditionHolds(statement, s3Prefix),
    ).map((statement) => statement.Effect);
    if (effects?.includes("Deny")) return "with an explicit deny in an identity-based policy";
    if (effects && !effects.includes("Allow")) return noneAllows("identity-based policy", action);
    this.usedActions.add(action);
    return undefined;
  }
}
