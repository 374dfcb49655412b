import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { startMoto } from "../support/moto";
import { motoSeeder, type Seed } from "../support/moto-seed";
import { TAG_POLICY } from "../support/programs";
import { createProject } from "../support/pulumi";
import { ROOT } from "../support/root";
import { run } from "../support/run";
import { filesOf, passes } from "./engine";

const FILES = ["Pulumi.yaml", "tsconfig.json", "index.ts", "mapping.yaml", "bill.csv"];
const ACCOUNT: Seed[] = [
  { kind: "redshift-clusters", name: "warehouse", tags: { team: "data" } },
  { kind: "s3-buckets", name: "acme-data-lake", tags: { team: "data" } },
  { kind: "rds-instances", name: "checkout-orders" },
  { kind: "s3-buckets", name: "acme-storefront-assets", tags: { Squad: "web" } },
  { kind: "rds-instances", name: "legacy-reports", tags: { team: "unknown" } },
  { kind: "s3-buckets", name: "acme-exports-2019" },
  { kind: "cloudwatch-groups", name: "/jobs/nightly" },
];

const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

test("the example goes from a cost file to all of the taggable spend", async () => {
  const moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
  const seeder = motoSeeder(moto.url);
  cleanUps.push(moto.close, seeder.close);
  const seeded = await Promise.all(ACCOUNT.map((seed) => seeder.add(seed)));
  const files = filesOf("examples/dollars", FILES);
  const env = { PULUMI_NODEJS_TRANSPILE_ONLY: "true" };
  const project = await createProject({ endpoint: moto.url, files, env });
  cleanUps.push(() => project.remove());
  const tagPolicy = (words: string) =>
    passes(run("node", [TAG_POLICY, ...words.split(" ")], { cwd: project.dir, env: project.env }));

  const preview = await passes(project.preview());
  expect(preview.stdout).toContain("team: 58% of $50,600 allocated now, 89% after this plan");
  const manual = readFileSync(join(ROOT, "docs", "costs.md"), "utf8");
  for (const line of manual.split("```text\n")[1].split("```")[0].split("\n")) {
    expect(preview.stdout).toContain(line.trim());
  }

  const { stdout } = await tagPolicy(
    "worksheet --config mapping.yaml --tags team --costs bill.csv",
  );
  const sheet = parse<Record<string, string>>(stdout, { columns: true });
  expect(sheet.map(({ id, cost, team }) => [id, cost, team])).toEqual([
    ["legacy-reports", "1900.00", ""],
    ["acme-exports-2019", "640.00", ""],
    ["/jobs/nightly", "260.00", ""],
  ]);
  const filled = sheet.map((row, index) => ({ ...row, team: ["finance", "data", "ops"][index] }));
  project.write({
    "owners.csv": stringify(filled, { header: true, bom: true, delimiter: ";" }),
    "mapping.yaml": files["mapping.yaml"].replace(/^# (lookup:| {2}- )/gm, "$1"),
  });

  const up = await passes(project.up());
  expect(up.stdout).toContain("lookup[0] from owners.csv:2");
  const teams = await Promise.all(seeded.map(async (it) => (await it.tags()).team));
  expect(teams).toEqual(["data", "data", "payments", "web", "finance", "data", "ops"]);

  const s3 = new S3Client({
    endpoint: moto.url,
    region: "us-east-1",
    forcePathStyle: true,
    credentials: { accessKeyId: "testing", secretAccessKey: "testing" },
  });
  cleanUps.push(() => s3.destroy());
  const bill = { Bucket: "acme-data-lake", Key: "focus/bill.csv", Body: files["bill.csv"] };
  await s3.send(new PutObjectCommand(bill));
  const after = await tagPolicy("plan --config mapping.yaml --costs s3://acme-data-lake/focus");
  expect(after.stdout).toContain("no changes");
  expect(after.stdout).toContain("team: 95% of $50,600 allocated now, 95% after this plan");
}, 900_000);
