import { startFakeAws } from "../support/fake-aws";
import { createWorkspace, type Workspace } from "../support/programs";

let aws: Awaited<ReturnType<typeof startFakeAws>>;
let workspace: Workspace;

beforeEach(async () => {
  aws = await startFakeAws();
  workspace = createWorkspace(aws.url);
  ["prod", "prod", "prod", "Production", "dev"].forEach((env, index) =>
    aws.add({ kind: "ec2-instances", id: `i-${index}`, tags: { env, team: "web" } }),
  );
});
afterEach(async () => {
  workspace.remove();
  await aws.close();
});

const suggest = (...flags: string[]) =>
  workspace.tagPolicy(["suggest", "--kinds", "ec2-instances", ...flags]);

test("it only reads, prints the mapping on stdout and its reasons on stderr", async () => {
  const { code, stdout, stderr } = await suggest("--tags", "env");
  expect(JSON.parse(stdout)).toEqual({
    sanity: [{ tag_name: "env", remap: { prod: ["Production"], dev: [] } }],
  });
  expect(stderr).toContain('"prod" (3) <- "Production" (1, abbreviation)');
  expect([code, aws.writes]).toEqual([0, []]);
});

test("it adds to the mapping in --config, as YAML that check accepts", async () => {
  workspace.write({ "old.json": { sanity: [{ tag_name: "env", remap: { prd: ["prod"] } }] } });
  const { stdout } = await suggest("--config", "old.json", "--format", "yaml");
  expect(stdout).toMatch(/# "prd" \(3\) <- "Production".*\n +prd: \[prod, Production\]/);
  workspace.write({ "new.yaml": stdout });
  expect(await workspace.tagPolicy(["check", "--config", "new.yaml"])).toMatchObject({ code: 0 });
});

test("a tag that no resource has is an error, and nothing is printed", async () => {
  expect(await suggest("--tags", "teams2")).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining('The nearest is "team"'),
  });
});

test("if a kind cannot be read, it suggests from the rest and exits 1", async () => {
  aws.inject({ action: "DescribeDBInstances", error: "denied" });
  const { code, stdout, stderr } = await suggest("--kinds", "rds-instances");
  expect(JSON.parse(stdout).sanity).toHaveLength(2);
  expect(stderr).toMatch(/rds-instances[^]*only on the resources that could be read/);
  expect(code).toBe(1);
});
