import { inAccount, sharedNotices, unreadAccounts } from "../plan/organization";
import { describeUnread } from "../report";
import type { Scanned } from "../run/organization/scan";
import type { Inventory } from "../scan/inventory";
import type { Output } from "./output";

/** Prints a scan's notes and what it could not read. Gives whether it read everything. */
export function tellGaps(
  { reached, unreached, organization }: Scanned<Pick<Inventory, "unread" | "notices">>,
  output: Output,
): boolean {
  const notices = sharedNotices(reached.map((it) => ({ ...it, notices: it.value.notices })));
  const unread = [
    ...unreadAccounts(unreached),
    ...reached.flatMap((it) => (organization ? inAccount(it, it.value.unread) : it.value.unread)),
  ];
  [...(organization?.notices ?? []), ...notices].forEach(output.info);
  describeUnread(unread).forEach(output.error);
  return unread.length === 0;
}
