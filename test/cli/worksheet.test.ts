import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { ACCOUNT, billOf, parquetOf, writeFiles } from "../sources/costs/bills";
import type { FakeAws } from "../support/fake-aws";
import type { Workspace } from "../support/programs";
import { succeeded } from "../support/run";
import { EC2, MAPPING, useAccount } from "./account";

let aws: FakeAws;
let workspace: Workspace;
useAccount((...ready) => ([aws, workspace] = ready));

const worksheet = (...flags: string[]) => workspace.tagPolicy(["worksheet", ...flags]);
const arnOf = (id: string) => `arn:aws:ec2:us-east-1:${ACCOUNT}:instance/${id}`;

test("it lists what the mapping leaves without a real value, most expensive first, and writes nothing", async () => {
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
  expect(priced.stdout).toBe(`arn,kind,region,id,name,cost,team,env,missing,children,tags
${arnOf("i-4")},ec2-instances,us-east-1,i-4,,100.00,,,env,,"env=none, team=web"
${arnOf("i-3")},ec2-instances,us-east-1,i-3,,12.35,,,team,,env=dev
${arnOf("i-1")},ec2-instances,us-east-1,i-1,web,0.00,,,team,,env=prd
`);
  expect(priced.stderr).toContain("Costs are in USD (amortized cost, 2026-09-01).");

  aws.inject({ action: "ListBuckets", error: "denied" });
  const partial = await worksheet("--kinds", "ec2-instances,s3-buckets");
  expect(partial.stdout).toBe(
    `arn,kind,region,id,name,cost,env,missing,children,tags\n${arnOf("i-4")},ec2-instances,us-east-1,i-4,,,,env,,"env=none, team=web"\n`,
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
    aws.add({ kind: "ec2-instances", id, tags: { Name: values[index] } });
  });
  workspace.write({ "config.json": { exclude: [{ id: "i-\\d" }] } });
  const { stdout, stderr } = succeeded(await worksheet("--tags", "kind,team", ...EC2));
  expect(stdout).toMatch(/^\ufeffarn,kind,region,id,name,cost,tag:kind,team,/);
  const rows = parse<Record<string, string>>(stdout, { columns: true, bom: true });
  const cells = values.map((value) => (guarded.includes(value) ? `'${value}` : value));
  expect(rows.map((row) => row.name)).toEqual(cells);

  const filled = stringify(
    rows.map((row) => ({ ...row, "tag:kind": row.name })),
    { header: true },
  );
  const advice = /"lookup": .*/.exec(stderr)?.[0];
  workspace.write({ "owners.csv": filled, "config.json": `{ ${advice} }` });
  succeeded(await workspace.tagPolicy(["apply", "--yes", ...EC2]));
  expect(ids.map((id) => aws.tagsOf("ec2-instances", id).kind)).toEqual(values);
});

test("it needs tags that can head a column each", async () => {
  workspace.write({ "empty.json": { remove: ["tmp"] } });
  expect((await worksheet("--config", "empty.json")).stderr).toContain("as in --tags team");
  expect((await worksheet("--tags", "team,Team")).stderr).toContain("differ only in letter case");
});

test("a parent stands for its children, and overwrite writes only what was typed", async () => {
  aws.setTags("ec2-instances", "i-1", { app: "shop", deployment: "0123456789abcdef0123" });
  aws.setTags("ec2-instances", "i-2", { team: "TBD" });
  aws.setTags("ec2-instances", "i-3", { team: "data" });
  for (const id of ["vol-1", "vol-2"]) aws.add({ kind: "ebs-volumes", id, parent: "i-1" });
  aws.add({ kind: "ebs-volumes", id: "vol-loose", tags: { env: "dev" } });
  const costs = { "i-1": 10, "vol-1": 20, "vol-2": 30, "vol-loose": 40 };
  const bill = billOf(Object.entries(costs).map(([id, cost]) => ({ id, cost })));
  workspace.write({ "config.json": {}, "bill.csv": bill });
  const kinds = ["--kinds", "ec2-instances,ebs-volumes"];
  const { stdout, stderr } = succeeded(
    await worksheet("--tags", "team,env", "--costs", "bill.csv", ...kinds),
  );
  const rows = parse<Record<string, string>>(stdout, { columns: true });
  expect(rows.map((it) => [it.id, it.cost, it.missing, it.children, it.tags])).toEqual([
    ["i-1", "60.00", "team, env", "ebs-volumes (2)", "app=shop"],
    ["vol-loose", "40.00", "team", "", "env=dev"],
    ["i-2", "0.00", "team", "", "env=Production, team=TBD"],
  ]);

  aws.setTags("ec2-instances", "i-2", { env: "prd" });
  const advice = stderr.match(/"(lookup|inherit)": .*/g)?.join();
  const filled = stringify(
    rows.map((row) => ({ ...row, team: "web" })),
    { header: true },
  );
  workspace.write({ "owners.csv": filled, "config.json": `{ ${advice} }` });
  succeeded(await workspace.tagPolicy(["apply", "--yes", ...kinds]));
  expect(aws.tagsOf("ec2-instances", "i-2")).toEqual({ env: "prd", team: "web" });
  expect(aws.tagsOf("ebs-volumes", "vol-2")).toEqual({ team: "web" });
});
