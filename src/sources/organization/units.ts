/** Where accounts stand among the organizational units. */
import { AwsError } from "../../aws/calls/aws-error";
import { GLOBAL, type Scope } from "../../aws/calls/scope";
import type { Position } from "../../ous";
import { ORGANIZATIONS } from "./service";

export interface Tree {
  /** Of the root and of every OU, the empty ones included. */
  readonly units: readonly Position[];
  readonly byAccount: ReadonlyMap<string, Position>;
}

/** Two listings for each OU. For many accounts that is far less than asking for each one's parents. */
export async function readTree(home: Scope): Promise<Tree> {
  const aws = home.inRegion(GLOBAL);
  const units: Position[] = [];
  const byAccount = new Map<string, Position>();
  const next = ({ NextToken }: { NextToken?: string }): string | undefined => NextToken;

  async function walk(position: Position): Promise<void> {
    units.push(position);
    const input = { ParentId: position.ous.at(-1)?.id ?? position.rootId, MaxResults: 20 };
    const accounts = aws.pages(ORGANIZATIONS, "ListAccountsForParent", input, "NextToken", next);
    for await (const { Accounts = [] } of accounts) {
      for (const { Id = "" } of Accounts) byAccount.set(Id, position);
    }
    const action = "ListOrganizationalUnitsForParent";
    for await (const page of aws.pages(ORGANIZATIONS, action, input, "NextToken", next)) {
      await Promise.all(
        (page.OrganizationalUnits ?? []).map(({ Id: id = "", Name: name = "" }) =>
          walk({ ...position, ous: [...position.ous, { id, name }] }),
        ),
      );
    }
  }

  for await (const { Roots = [] } of aws.pages(ORGANIZATIONS, "ListRoots", {}, "NextToken", next)) {
    for (const { Id: rootId = "" } of Roots) await walk({ rootId, ous: [] });
  }
  return { units, byAccount };
}

/** For one account: two calls for each OU above it. */
export async function readPosition(home: Scope, ChildId: string): Promise<Position> {
  const aws = home.inRegion(GLOBAL);
  const pages = aws.pages(
    ORGANIZATIONS,
    "ListParents",
    { ChildId },
    "NextToken",
    (it) => it.NextToken,
  );
  for await (const { Parents: [parent] = [] } of pages) {
    if (parent?.Id === undefined) continue;
    const { Id: id, Type } = parent;
    if (Type === "ROOT") return { rootId: id, ous: [] };
    const [{ rootId, ous }, { OrganizationalUnit: unit }] = await Promise.all([
      readPosition(home, id),
      aws.call(ORGANIZATIONS, "DescribeOrganizationalUnit", { OrganizationalUnitId: id }),
    ]);
    return { rootId, ous: [...ous, { id, name: unit?.Name ?? "" }] };
  }
  throw new AwsError("refused", `organizations:ListParents names no parent of ${ChildId}.`);
}
