import type { FakeAws } from "../support/fake-aws";
import { manageOrganization, type Member } from "../support/fake-aws/services/organizations";

export const [HOME, SHOP, DATA, SANDBOX, CLOSED] = [
  ...["111122223333", "222200000001", "222200000002", "222200000003", "222200000004"],
];
export const ORGANIZATION = { role: "tagger" };
export const roleIn = (account: string, name = "tagger") => `arn:aws:iam::${account}:role/${name}`;

export const MAPPING = {
  defaults: { env: "unknown" },
  sanity: [{ tag_name: "env", remap: { prd: ["prod.*"] } }],
};

/**
 * Four active accounts and a closed one. Each has the instances i-1, untagged, and i-2, with
 * env=Production: the same ids, so that a mix-up of accounts shows. The closed one has no role.
 */
export function addEstate(aws: FakeAws, { withoutRole = [] as string[] } = {}) {
  const members: Member[] = [
    { id: HOME, name: "management" },
    { id: SHOP, name: "shop", ou: "Workloads/Prod", tags: { team: "web" } },
    { id: DATA, name: "data", ou: "Workloads" },
    { id: SANDBOX, name: "sandbox", ou: "Play" },
    { id: CLOSED, name: "old", ou: "Play", state: "CLOSED" },
  ];
  manageOrganization(aws, { members, ouTags: { Workloads: { team: "platform" } } });
  for (const { id: account } of members) {
    if (![HOME, CLOSED, ...withoutRole].includes(account)) aws.addRole(roleIn(account));
    aws.add({ kind: "ec2-instances", id: "i-1", account });
    aws.add({ kind: "ec2-instances", id: "i-2", account, tags: { env: "Production" } });
  }
  return members;
}

/** The accounts in which both instances are as the mapping wants. */
export function fixedAccounts(aws: FakeAws) {
  const env = (id: string, account: string) => aws.tagsOf("ec2-instances", id, { account }).env;
  return [HOME, SHOP, DATA, SANDBOX, CLOSED].filter(
    (account) => env("i-1", account) === "unknown" && env("i-2", account) === "prd",
  );
}
