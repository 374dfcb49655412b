import type { Connection } from "../aws/calls/connection";
import { type Fight, findFights } from "../journal/fights";
import { resolveJournal } from "../journal/location";
import type { Options } from "../options";
import { type AnyPlan, inAccount, isOrganization } from "../plan/organization";
import type { RunControl } from "../scan/progress";
import { inEachAccount, journalOf } from "./organization/each-account";

/** Pending changes that a recent run already made, in any account of the plan. */
export async function fightsIn(
  connection: Connection,
  plan: AnyPlan,
  options: Pick<Options, "journal">,
  control?: RunControl,
): Promise<Fight[]> {
  const journal = resolveJournal(options.journal);
  if (!isOrganization(plan)) return findFights(connection, plan, journal, control);
  const { reached } = await inEachAccount(plan.accounts, {}, control, (account, own) =>
    findFights(journalOf(connection, account), account.plan, journal, own),
  );
  return reached.flatMap((account) => inAccount(account, account.value));
}
