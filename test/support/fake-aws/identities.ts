import { many } from "./service";
import type { PolicyDocument, RoleOptions } from "./types";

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

function globMatches(pattern: string, text: string, flags = "") {
  const source = pattern
    .replace(/[.+^${}()|[\]\\]/g, "\\$&")
    .replaceAll("*", ".*")
    .replaceAll("?", ".");
  return new RegExp(`^${source}$`, `s${flags}`).test(text);
}

function conditionHolds({ Condition = {} }: Statement, prefix: string | undefined) {
  return Object.entries(Condition).every(([operator, tests]) =>
    Object.entries(tests).every(([key, values]) => {
      if (key !== "s3:prefix" || prefix === undefined) return false;
      if (operator === "StringEquals") return many(values).includes(prefix);
      return operator === "StringLike" && many(values).some((value) => globMatches(value, prefix));
    }),
  );
}

export class Identities {
  readonly keys = new Map<string, Identity>();
  readonly roles = new Map<string, RoleOptions>();
  readonly usedActions = new Set<string>();
  /** Binds the callers that have none of their own. */
  policy: PolicyDocument | undefined;

  constructor(private readonly partition: string) {}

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

  allows(caller: Identity, action: string, resource: string, s3Prefix?: string): boolean {
    const effects = (caller.policy ?? this.policy)?.Statement.filter(
      (statement) =>
        many(statement.Action).some((pattern) => globMatches(pattern, action, "i")) &&
        many(statement.Resource).some((pattern) => globMatches(pattern, resource)) &&
        conditionHolds(statement, s3Prefix),
    ).map((statement) => statement.Effect);
    const allowed = !effects || (effects.includes("Allow") && !effects.includes("Deny"));
    if (allowed) this.usedActions.add(action);
    return allowed;
  }
}
