import { GLOBAL, type Scope } from "../../aws/calls/scope";
import { TagPolicyError } from "../../errors";
import { compareText } from "../../tags";
import { ORGANIZATIONS } from "./service";

export interface Account {
  readonly accountId: string;
  readonly name: string;
}

export interface ListedAccount extends Account {
  /** Such as `ACTIVE` or `CLOSED`. */
  readonly state: string;
}

export async function readOrganizationId(home: Scope): Promise<string> {
  const reply = await home.inRegion(GLOBAL).call(ORGANIZATIONS, "DescribeOrganization", {});
  return reply.Organization?.Id ?? "";
}

/** Every account, whatever its state, sorted by id. */
export async function listAccounts(home: Scope): Promise<ListedAccount[]> {
  const accounts: ListedAccount[] = [];
  const pages = home
    .inRegion(GLOBAL)
    .pages(ORGANIZATIONS, "ListAccounts", { MaxResults: 20 }, "NextToken", (it) => it.NextToken);
  for await (const { Accounts = [] } of pages) {
    // AWS is retiring `Status`, which older emulators still send in place of `State`.
    for (const { Id = "", Name = Id, Status, State = Status } of Accounts) {
      if (State === undefined) {
        const message = `AWS Organizations gives no state for account ${Id}, so it may or may not be active. Upgrade pulumi-tag-policy.`;
        throw new TagPolicyError("nothing-read", message);
      }
      accounts.push({ accountId: Id, name: Name, state: State });
    }
  }
  return accounts.sort((a, b) => compareText(a.accountId, b.accountId));
}

/** Of an account or an OU. */
export async function readTags(home: Scope, ResourceId: string): Promise<[string, string][]> {
  const tags: [string, string][] = [];
  const pages = home
    .inRegion(GLOBAL)
    .pages(ORGANIZATIONS, "ListTagsForResource", { ResourceId }, "NextToken", (it) => it.NextToken);
  for await (const { Tags = [] } of pages) {
    for (const { Key = "", Value = "" } of Tags) tags.push([Key, Value]);
  }
  return tags;
}
