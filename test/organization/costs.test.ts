import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { planAsText } from "../../src/report";
import { planOrganization } from "../../src/run/organization/plan";
import { billOf, writeFiles } from "../sources/costs/bills";
import { useAccount } from "../support/account";
import { mappingOf } from "../support/mappings";
import { createWorkspace } from "../support/programs";
import { addEstate, CLOSED, DATA, HOME, ORGANIZATION, SANDBOX, SHOP } from "./estate";

const account = useAccount();
const MAPPING = {
  defaults: { team: "unknown" },
  assign: [{ accounts: [DATA], destination: { name: "team", value: "data" } }],
};
const BILL = billOf([
  { account: HOME, id: "i-1", cost: 1 },
  { account: SHOP, id: "i-1", cost: 2 },
  { account: SHOP, cost: 4, category: "Tax" },
  { account: DATA, id: "i-1", cost: 8 },
  { account: SANDBOX, id: "i-1", cost: 16, tags: { team: "lab" } },
  { account: CLOSED, id: "i-1", cost: 69 },
]);

async function plan(options = {}) {
  writeFiles(account.folder, { "bill.csv": BILL });
  const costs = join(account.folder, "bill.csv");
  const policy = { mapping: mappingOf(MAPPING), kinds: ["ec2-instances"], costs, ...options };
  return planOrganization(
    await account.connect(),
    { ...policy, organization: ORGANIZATION },
    ORGANIZATION,
  );
}

test("the spend is of the whole bill, with the accounts' own tags, and each plan holds only its own", async () => {
  addEstate(account.aws, { withoutRole: [SANDBOX] });
  const planned = await plan();
  const text = planAsText(planned);
  expect(text).toContain("team: 22% of $100 allocated now, 30% after this plan");
  expect(text).toContain(
    `$69 in accounts that have no plan. Plan or tag these accounts: old (${CLOSED})`,
  );
  expect(text.match(/Activate "accountTag\/team"/g)).toHaveLength(1);
  expect(planned.spend?.accounts?.map((it) => `${it.name} ${it.hasPlan}`)).toEqual([
    ...["old false", "sandbox false", "data true", "shop true", "management true"],
  ]);
  expect(planned.accounts.map((it) => it.plan.spend?.billedAccounts.length)).toEqual([1, 1, 1]);

  account.aws.inject({ action: "ListTagsForResource", error: "denied" });
  const denied = await plan();
  expect(denied.spend?.allocation[0].after).toBe(24);
  expect(denied.notices).toContainEqual(
    expect.stringMatching(/^The tags of 5 accounts could not be read/),
  );
});

test("report merges shards and names a missing one, and the worksheet names each row's account", async () => {
  addEstate(account.aws);
  const [whole, first, second] = [
    await plan(),
    await plan({ shard: "1/2" }),
    await plan({ shard: "2/2" }),
  ];
  const workspace = createWorkspace(account.aws.url, {
    ...{ "1.json": first, "2.json": second, "odd.json": { ...second, shard: "2/3" } },
    ...{ "config.json": MAPPING, "bill.csv": BILL },
  });
  try {
    const report = (...files: string[]) =>
      workspace.tagPolicy(["report", "--format", "json", ...files]);
    const merged = await report("1.json", "2.json");
    const { charges, allocation, gaps, accounts } = whole.spend!;
    expect([merged.code, JSON.parse(merged.stdout).spend]).toMatchObject([
      0,
      { charges, allocation, gaps, accounts },
    ]);
    const half = await report("1.json");
    expect([half.code, JSON.parse(half.stdout).spend.charges]).toEqual([1, 100]);
    expect(half.stderr).toContain("shard 2/2 is missing");
    expect((await report("1.json", "odd.json")).stderr).toContain("Give the shards of one run");

    const flags = ["--org-role", "tagger", "--kinds", "ec2-instances", "--costs", "bill.csv"];
    const { stdout } = await workspace.tagPolicy(["worksheet", ...flags]);
    const rows = parse<Record<string, string>>(stdout, { columns: true }).slice(0, 2);
    expect(rows.map((it) => [it.account, it.account_name, it.id, it.cost])).toEqual([
      [`'${SANDBOX}`, "sandbox", "i-1", "16.00"],
      [`'${SHOP}`, "shop", "i-1", "2.00"],
    ]);
  } finally {
    workspace.remove();
  }
});
