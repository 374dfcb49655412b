import { TagPolicyError } from "../../errors";
import { allow, type PolicyStatement } from "./document";

export interface OrganizationRoles {
  /** The name of the role in each account, with its path if it has one. */
  readonly role: string;
  /** Default: `role`. */
  readonly writeRole?: string;
}

/** What the caller reads once for all accounts. AWS refuses the lists to a member's role. */
export const ORGANIZATION_READS = [
  "DescribeOrganization",
  "DescribeOrganizationalUnit",
  "ListAccounts",
  "ListAccountsForParent",
  "ListOrganizationalUnitsForParent",
  "ListParents",
  "ListRoots",
  "ListTagsForResource",
].map((call) => `organizations:${call}`);

export function callerStatements(
  { role, writeRole = role }: OrganizationRoles,
  access: "read" | "write",
): PolicyStatement[] {
  const arns = (access === "write" ? [role, writeRole] : [role])
    .map(parseRoleName)
    .map(({ path, name }) => `arn:*:iam::*:role${path}${name}`);
  return [
    allow("ReadOrganization", ORGANIZATION_READS, "*"),
    allow("AssumeMemberRoles", ["sts:AssumeRole"], arns),
  ];
}

/** `path` starts and ends with a slash. */
export function parseRoleName(role: unknown): { path: string; name: string } {
  const [, path, name] =
    /^\/?((?:[\w+=,.@-]+\/)*)([\w+=,.@-]{1,64})$/.exec(typeof role === "string" ? role : "") ?? [];
  if (path !== undefined && name !== undefined) return { path: `/${path}`, name };
  throw new TagPolicyError(
    "invalid-input",
    `${JSON.stringify(role)} is not the name of a role. Give a name such as tag-policy-read, not an ARN or a pattern.`,
  );
}
