import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MAPPING, onePolicy, passes, useEngine } from "./engine";

const engine = useEngine();

function addMessyResources() {
  const { aws } = engine;
  aws.add({ kind: "ec2-instances", id: "i-1", tags: { env: "Production", keep: "me" } });
  aws.add({ kind: "ec2-instances", id: "i-2", tags: { env: "qa<{%bogus%}>" } });
  aws.add({ kind: "s3-buckets", id: "logs-prod", region: "eu-west-1", tags: { keep: "me" } });
  aws.add({ kind: "elasticbeanstalk-environments", id: "shop" });
  aws.add({ kind: "rds-instances", id: "legacy" });
  const fifty = Array.from({ length: 50 }, (_, n) => [`k${n}`, "v"] as const);
  aws.add({ kind: "cloudwatch-groups", id: "full", tags: fifty });
}

test("preview shows the plan, up applies it, and the stack is then clean", async () => {
  const { aws, project } = engine;
  addMessyResources();
  const mapping = { ...MAPPING, exclude: [{ id: "legacy" }] };
  engine.declare(onePolicy({ mapping, regions: "all" }));

  const preview = await passes(project.run(["preview"]));
  expect(preview.stdout).toMatch(
    new RegExp(
      [
        /tag-policy:TagPolicy \(tags\):/,
        /Account 111122223333 \(eu-west-1, us-east-1\): 3 of 6 resources to change/,
        /2 to add \(\+\), 1 to overwrite \(~\)/,
        /1 resource excluded, 1 change skipped/,
        /ec2-instances us-east-1 i-1\s+~ env = "Production" -> "prd" {2}\(sanity\[0]\)/,
        /environments us-east-1 shop\s+\+ env = "none" {2}\(defaults\.env\)\s+! .*environment update/,
        /s3-buckets eu-west-1 logs-prod\s+\+ env = "prd" {2}\(keys\[0]/,
        /cloudwatch-groups us-east-1 full.*50/,
        /env.*"qa</,
      ]
        .map(({ source }) => source)
        .join("[^]*"),
    ),
  );
  expect(aws.writes).toEqual([]);

  const summary = join(project.home, "summary.md");
  const up = await passes(
    project.run(["up", "--yes", "--color=always"], { GITHUB_STEP_SUMMARY: summary }),
  );
  expect(up.stdout).toContain("Account 111122223333: 3 changes written to 3 resources");
  expect(up.stdout).toMatch(/AWS: \d+ calls, 0 retries, 0 throttles/);
  expect(engine.takeWritten()).toEqual(["i-1", "logs-prod", "shop"]);
  expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({ env: "prd", keep: "me" });
  expect(aws.tagsOf("s3-buckets", "logs-prod")).toEqual({ env: "prd", keep: "me" });
  expect(project.outputs()).toEqual({
    accountId: "111122223333",
    counts: { scanned: 6, changed: 3, skipped: 1, unread: 0, failed: 0 },
    coverage: [{ key: "env", real: 3, default: 1, missing: 1 }],
  });
  expect(readFileSync(summary, "utf8").match(/^## Account|To undo/gm)).toEqual([
    "## Account",
    "To undo",
  ]);

  const clean = await passes(project.preview("--expect-no-changes"));
  expect(clean.stdout).toContain("no changes, 6 resources scanned");
  aws.clearCalls();
  engine.declare("");
  await passes(project.up());
  expect(engine.policies()).toEqual([]);
  expect(aws.calls).toEqual([]);
});

test("drift shows with no refresh, and in --diff as additions even when it recurs", async () => {
  const { aws, project } = engine;
  aws.add({ kind: "ec2-instances", id: "i-1", tags: { env: "Production" } });
  engine.declare(onePolicy({ kinds: ["ec2-instances"] }));
  await passes(project.up());
  aws.setTags("ec2-instances", "i-1", { env: "Production" });

  const { stdout } = await passes(project.preview("--diff"));
  expect(stdout).toContain("~ 1 to update");
  const change = String.raw`: +~ env = 'Production' -> 'prd'`;
  expect(stdout).toMatch(new RegExp(String.raw`^ +\+ +\[1]: "plan 2${change}`, "m"));
  const removed = stdout.match(/^ +- .*\w.*/gm);
  expect(removed).toHaveLength(3);
  expect(removed?.[0]).toMatch(/plan 1, \w+ \(\+ is pending, - is history\)/);
  for (const line of removed ?? []) expect(line).toContain("plan 1");

  const json = JSON.parse((await passes(project.preview("--json"))).stdout);
  expect(json.changeSummary).toEqual({ same: 1, update: 1 });
  expect(json.diagnostics).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining('"Production" -> "prd"') }),
  );

  aws.clearCalls();
  await passes(project.up("--target", "urn:pulumi:test::test::pulumi:pulumi:Stack::test-test"));
  expect(aws.calls).toEqual([]);
  await passes(project.up("--refresh"));
  expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({ env: "prd" });
});

test("20,000 resources: a summary that names the full plan, and a small state", async () => {
  const { aws, project } = engine;
  aws.reset({ pageSize: Infinity, recordInputs: false });
  const ids = Array.from({ length: 20_000 }, (_, n) => `i-${String(n).padStart(17, "0")}`);
  const spoil = (id: string, n: number) => (n % 100 === 0 ? { env: `prod-${id}` } : {});
  ids.forEach((id, n) => aws.add({ kind: "ec2-instances", id, tags: spoil(id, n) }));
  engine.declare(onePolicy({ kinds: ["ec2-instances"] }));

  const { stdout } = await passes(project.up());
  expect(stdout).toContain("20,000 changes written to 20,000 resources");
  expect(stdout).toMatch(/Grouped by identical change:\s+~ env/);
  expect(stdout).toContain("... and 100 more overwrites, 19,800 more additions");
  expect(stdout.split("\n").length).toBeLessThan(250);
  const fullPlan = readFileSync(/Full plan: (.*)/.exec(stdout)?.[1] ?? "", "utf8");
  expect(fullPlan.match(/^ec2-instances us-east-1 i-/gm)).toHaveLength(20_000);
  const size = Buffer.byteLength(project.stateText());
  expect(size).toBeLessThan(100_000);

  ids.forEach((id, n) => n % 20 === 0 && aws.setTags("ec2-instances", id, { env: `prod-${id}` }));
  await passes(project.up());
  expect(project.outputs().counts).toMatchObject({ scanned: 20_000, changed: 1_000 });
  expect(Buffer.byteLength(project.stateText())).toBeLessThan(size + 500);
});
