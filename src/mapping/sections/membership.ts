import type { Fetch } from "./section";
import type { Membership } from "./sources";

/** The OUs above the account. */
export const MEMBERSHIP: Fetch = {
  actions: ["organizations:ListParents", "organizations:DescribeOrganizationalUnit"],
};
/** The tags of the account and of those OUs. */
export const MEMBERSHIP_TAGS: Fetch = { actions: ["organizations:ListTagsForResource"] };

/** The membership with the tags of the account, and those of each OU, replaced. */
export function withTags(
  membership: Membership,
  replace: (tags: Membership["tags"]) => Membership["tags"],
): Membership {
  const ous = membership.ous.map((ou) => ({ ...ou, tags: replace(ou.tags) }));
  return { ...membership, ous, tags: replace(membership.tags) };
}
