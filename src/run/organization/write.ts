/** Writes in many accounts under one run name, so that one undo takes it all back. */
import type { ApplyResult, ChangeResult } from "../../apply/types";
import type { Connection } from "../../aws/calls/connection";
import { newRunName } from "../../journal/format";
import type { OrganizationChoice } from "../../options/organization";
import { type Account, inAccount, sharedNotices } from "../../plan/organization";
import type { ChangedResource } from "../../plan/types";
import type { RunControl } from "../../scan/progress";
import { unwritten } from "../apply";
import { underOneDeadline } from "../deadline";
import { connectTo, inEachAccount } from "./each-account";

type Pending = Account & { readonly plan: { readonly resources: readonly ChangedResource[] } };

export interface Writing<Each> {
  readonly organizationId: string;
  readonly organization: OrganizationChoice;
  readonly accounts: readonly Each[];
}

/** It throws only before the first write in any account. */
export function writeInAccounts<Each extends Pending>(
  caller: Connection,
  { organizationId, organization, accounts }: Writing<Each>,
  runControl: RunControl | undefined,
  write: (
    connection: Connection,
    account: Each,
    runName: string,
    control: RunControl,
  ) => Promise<ApplyResult>,
): Promise<ApplyResult> {
  return underOneDeadline(runControl, async (control) => {
    const pending = accounts.filter(({ plan }) => plan.resources.length > 0);
    const role = organization.writeRole ?? organization.role;
    // Every role is tried first: one that leads to the wrong account stops the whole run.
    const checked = await inEachAccount(pending, {}, control, async (account, own) => ({
      account,
      connection: await connectTo(caller, account, role, own),
    }));
    const runName = newRunName();
    const written = await inEachAccount(
      checked.reached,
      { phase: "apply" },
      control,
      ({ value }, own) => write(value.connection, value.account, runName, own),
    );

    const results = written.reached.map(({ value, ...account }) => ({ ...account, ...value }));
    const notStarted = [...checked.unreached, ...written.unreached].flatMap((account) => {
      const { plan } = pending.find(({ accountId }) => accountId === account.accountId) ?? {};
      return inAccount<ChangeResult>(
        account,
        unwritten(plan?.resources ?? [], "not-started", account.reason),
      );
    });
    return {
      organizationId,
      accountId: caller.accountId,
      results: [...results.flatMap((it) => inAccount(it, it.results)), ...notStarted],
      untaggable: results.flatMap((it) => inAccount(it, it.untaggable ?? [])),
      stopped: results.find(({ stopped }) => stopped !== undefined)?.stopped,
      journal: results.find(({ journal }) => journal)?.journal,
      calls: { ...caller.calls },
      notices: sharedNotices(results),
    };
  });
}
