import { hasFault } from "../aws/calls/aws-error";
import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { messageOf, TagPolicyError } from "../errors";
import { remembered } from "../lists";
import type { AccountFacts } from "../plan/spend-figures";
import type { RunControl } from "../scan/progress";
import { readTags } from "../sources/organization/accounts";
import type { Tags } from "../tags";
import { plural } from "../words";

/** Reads each account's tags once, for the share of spend. Without them that share is only lower. */
export class AccountTags {
  private readonly tags = new Map<string, Promise<Tags | undefined>>();
  private readonly problems: string[] = [];

  constructor(
    private readonly caller: Connection,
    private readonly control?: RunControl,
  ) {}

  async addTo(account: AccountFacts): Promise<AccountFacts> {
    const { accountId } = account;
    const tags = await remembered(this.tags, accountId, () => this.read(accountId));
    return tags ? { ...account, tags } : account;
  }

  notices(): string[] {
    const [first] = this.problems.toSorted();
    if (first === undefined) return [];
    return [
      `The tags of ${plural(this.problems.length, "account")} could not be read, so the spend counts only the account tags that are in the bill: ${first}`,
    ];
  }

  private async read(accountId: string): Promise<Tags | undefined> {
    try {
      return new Map(
        await withScope(this.caller, this.control, (home) => readTags(home, accountId)),
      );
    } catch (error) {
      if (hasFault(error, "stopped")) throw new TagPolicyError("stopped", error.message);
      this.problems.push(messageOf(error));
      return undefined;
    }
  }
}
