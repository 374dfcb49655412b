/** Work in many accounts side by side, where one that fails does not stop the others. */
import { AwsError } from "../../aws/calls/aws-error";
import type { Connection } from "../../aws/calls/connection";
import type * as Identity from "../../aws/identity/connect";
import { type ErrorCode, messageOf, TagPolicyError } from "../../errors";
import { selectKinds } from "../../kinds";
import type { Options } from "../../options";
import type { Account, Unreached } from "../../plan/organization";
import { eachAtMost } from "../../scan/batches";
import type { Progress, RunControl } from "../../scan/progress";

/** These are one account's problem. Any other, such as a bad table, would be every account's. */
const OF_ONE_ACCOUNT: readonly ErrorCode[] = [
  "no-credentials",
  "nothing-read",
  "stopped",
  "journal",
];

const MOST_ACCOUNTS_AT_ONCE = 16;
/** Memory grows with the lists under way, each of which has a client of its own. */
const MOST_LISTS_AT_ONCE = 3000;
const USUAL_REGIONS = 17;

export interface Outcomes<Value> {
  /** In the order of the accounts. */
  readonly reached: (Account & { readonly value: Value })[];
  readonly unreached: Unreached[];
}

/** How many accounts may be under way when each is scanned for these kinds and regions. */
export function widthFor({ kinds, regions = [""] }: Options): number {
  const lists = selectKinds(kinds).length * (regions === "all" ? USUAL_REGIONS : regions.length);
  return Math.max(2, Math.min(MOST_ACCOUNTS_AT_ONCE, Math.floor(MOST_LISTS_AT_ONCE / lists)));
}

/** The work gets no `onProgress`: progress is counted in accounts. */
export async function inEachAccount<Each extends Account, Value>(
  accounts: readonly Each[],
  { phase, width = MOST_ACCOUNTS_AT_ONCE }: { phase?: Progress["phase"]; width?: number },
  { onProgress, ...control }: RunControl = {},
  work: (account: Each, control: RunControl) => Promise<Value>,
): Promise<Outcomes<Value>> {
  const ended = new Map<Each, { value: Value } | { reason: string }>();
  let isAborted = false;
  await eachAtMost(width, accounts, async (account) => {
    if (isAborted) return;
    try {
      ended.set(account, { value: await work(account, control) });
    } catch (error) {
      const isItsOwn = error instanceof TagPolicyError && OF_ONE_ACCOUNT.includes(error.code);
      isAborted = !isItsOwn && !(error instanceof AwsError);
      if (isAborted) throw error;
      ended.set(account, { reason: messageOf(error).replace(/\s*\n\s*/g, " ") });
    }
    if (phase) onProgress?.({ phase, unit: "account", done: ended.size, total: accounts.length });
  });
  const all = accounts.map((it) => ({ accountId: it.accountId, name: it.name, ...ended.get(it) }));
  return {
    reached: all.filter((it) => "value" in it),
    unreached: all.filter((it) => "reason" in it),
  };
}

/** The caller's own account needs no role. */
export function connectTo(
  caller: Connection,
  { accountId }: Pick<Account, "accountId">,
  role: string,
  control?: RunControl,
): Promise<Connection> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Help loads no AWS package.
  const { connectMember } = require("../../aws/identity/connect") as typeof Identity;
  return connectMember(caller, accountId, role, control);
}

/** Enough to read a member's journal, which is the caller's. No role is assumed, so it reaches nothing else. */
export function journalOf(caller: Connection, { accountId }: Account): Connection {
  return { ...caller, accountId, caller, credentials: undefined, clients: new Map() };
}
