import { motoSeeder } from "./moto-seed";

/** Makes moto's own account the management account of a new organization. */
export async function motoOrganization(url: string) {
  const seeders = [motoSeeder(url)];
  const { call } = seeders[0];
  await call("organizations", "CreateOrganization", { FeatureSet: "ALL" });
  const root = (await call("organizations", "ListRoots")).Roots[0].Id;
  const units = new Map<string, string>();

  async function unitNamed(Name: string) {
    if (!units.has(Name)) {
      const made = await call("organizations", "CreateOrganizationalUnit", {
        ParentId: root,
        Name,
      });
      units.set(Name, made.OrganizationalUnit.Id);
    }
    return units.get(Name);
  }

  return {
    /** Gives the new account's id, and a seeder that works in it. */
    async addAccount(AccountName: string, ou: string, tags: Record<string, string> = {}) {
      const Tags = Object.entries(tags).map(([Key, Value]) => ({ Key, Value }));
      const Email = `${AccountName}@example.com`;
      const created = await call("organizations", "CreateAccount", { AccountName, Email, Tags });
      const { AccountId } = created.CreateAccountStatus;
      const move = { AccountId, SourceParentId: root, DestinationParentId: await unitNamed(ou) };
      await call("organizations", "MoveAccount", move);
      const role = { RoleArn: `arn:aws:iam::${AccountId}:role/seeder`, RoleSessionName: "seed" };
      const { Credentials: keys } = await call("sts", "AssumeRole", role);
      const seeder = motoSeeder(url, {
        accessKeyId: keys.AccessKeyId,
        secretAccessKey: keys.SecretAccessKey,
        sessionToken: keys.SessionToken,
      });
      seeders.push(seeder);
      return { accountId: AccountId as string, seeder };
    },
    close: () => seeders.forEach((it) => it.close()),
  };
}
