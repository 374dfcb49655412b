import type { ChangeResult } from "../apply/types";
import type { Plan } from "../plan/types";
import type { InAccount } from "../resources";

type Level = "info" | "warn" | "error";

/** One line of JSON. Not through `console`, to which Lambda adds a prefix. */
export function log(level: Level, msg: string, fields: object): void {
  // In a run over a whole organization, each entry names its own account.
  const { accountId, ...rest } = fields as InAccount;
  const own = accountId && { account: accountId };
  const line = { time: new Date().toISOString(), level, msg, ...rest, ...own };
  process.stdout.write(`${JSON.stringify(line)}\n`);
}

export function logChange(
  level: Level,
  { change, ...rest }: Omit<ChangeResult, "outcome"> & { readonly outcome: string },
  more: { readonly account: string; readonly run?: string },
): void {
  const { key, oldValue, newValue, rule, source } = change;
  log(level, "change", { ...rest, key, oldValue, newValue, rule, source, ...more });
}

/** What a plan leaves alone, and why. */
export function logLeftAlone(plan: Plan): void {
  const account = plan.accountId;
  for (const entry of plan.skipped) logChange("warn", entry, { account });
  for (const entry of plan.unread) log("warn", "unread", { ...entry, account });
  for (const entry of plan.conflicts) log("warn", "conflict", { ...entry, account });
}
