import { parse } from "csv-parse/sync";
import { ACCOUNT, parquetOf, writeFiles } from "../sources/costs/bills";
import type { FakeAws } from "../support/fake-aws";
import type { Workspace } from "../support/programs";
import { succeeded } from "../support/run";
import { EC2, MAPPING, useAccount } from "./account";

let aws: FakeAws;
let workspace: Workspace;
useAccount((...ready) => ([aws, workspace] = ready));

const worksheet = (...flags: string[]) => workspace.tagPolicy(["worksheet", ...flags]);
const arnOf = (id: string) => `arn:aws:ec2:us-east-1:${ACCOUNT}:instance/${id}`;

test("it lists what the mapping leaves without a real value, dearest first, and writes nothing", async () => {
  aws.setTags("ec2-instances", "i-2", { team: "data" });
  aws.add({ kind: "ec2-instances", id: "i-4", tags: { env: "none", team: "web" } });
  aws.add({ kind: "ec2-instances", id: "i-5" });
  const costs = { "i-2": 900, "i-3": 12.345, "i-4": 100, "i-5": 500 };
  workspace.write({
    "config.json": { ...MAPPING, defaults: { env: "none" }, exclude: [{ id: "i-5" }] },
  });
  const rows = Object.entries(costs).map(([id, cost]) => ({ id, cost }));
  writeFiles(workspace.dir, { "bill.parquet": parquetOf(rows) });
  const priced = succeeded(
    await worksheet("--tags", "team,env", "--costs", "bill.parquet", ...EC2),
  );
  expect(priced.stdout).toBe(`arn,kind,region,id,name,cost,team,env
${arnOf("i-4")},ec2-instances,us-east-1,i-4,,100.00,web,
${arnOf("i-3")},ec2-instances,us-east-1,i-3,,12.35,,dev
${arnOf("i-1")},ec2-instances,us-east-1,i-1,web,0.00,,prd
`);
  expect(priced.stderr).toContain("Costs are in USD (line_item_unblended_cost, 2026-09-01).");

  aws.inject({ action: "ListBuckets", error: "denied" });
  const partial = await worksheet("--kinds", "ec2-instances,s3-buckets");
  expect(partial.stdout).toBe(
    `arn,kind,region,id,name,cost,env\n${arnOf("i-4")},ec2-instances,us-east-1,i-4,,,\n`,
  );
  expect([partial.code, partial.stderr]).toEqual([1, expect.stringContaining("ListAllMyBuckets")]);
  expect(aws.writes).toEqual([]);
});

test("cells stay text on the way out, and come back as they were", async () => {
  const guarded = [
    "=1+1",
    "@me",
    "-5",
    "007",
    "1e5",
    "1-2",
    "Mar 3",
    "true",
    "'x",
    "1234567890123456",
  ];
  const values = [...guarded, "4410", 'a,"b";c', "Zürich"];
  const ids = values.map((_, index) => `i-x${String(index).padStart(2, "0")}`);
  ids.forEach((id, index) => {
    aws.add({ kind: "ec2-instances", id, tags: { Name: values[index], kind: values[index] } });
  });
  workspace.write({ "config.json": { exclude: [{ id: "i-\\d" }] } });
  const { stdout, stderr } = succeeded(await worksheet("--tags", "kind,team", ...EC2));
  expect(stdout).toMatch(/^\ufeffarn,kind,region,id,name,cost,tag:kind,team\n/);
  const rows = parse<Record<string, string>>(stdout, { columns: true, bom: true });
  const cells = values.map((value) => (guarded.includes(value) ? `'${value}` : value));
  expect(rows.map((row) => [row.name, row["tag:kind"]])).toEqual(cells.map((it) => [it, it]));

  for (const id of ids) aws.setTags("ec2-instances", id, { kind: undefined });
  const advice = /"lookup": .*/.exec(stderr)?.[0];
  workspace.write({ "owners.csv": stdout, "config.json": `{ ${advice} }` });
  succeeded(await workspace.tagPolicy(["apply", "--yes", ...EC2]));
  expect(ids.map((id) => aws.tagsOf("ec2-instances", id).kind)).toEqual(values);
});

test("it needs tags that can head a column each", async () => {
  workspace.write({ "empty.json": { remove: ["tmp"] } });
  expect((await worksheet("--config", "empty.json")).stderr).toContain("as in --tags team");
  expect((await worksheet("--tags", "team,Team")).stderr).toContain("differ only in letter case");
});
