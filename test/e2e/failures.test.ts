import { fails, onePolicy, passes, program, useEngine } from "./engine";

const engine = useEngine();
const kinds = ["ec2-instances", "s3-buckets"];

beforeEach(() => {
  engine.aws.add({ kind: "ec2-instances", id: "i-1" });
  engine.aws.add({ kind: "s3-buckets", id: "logs", tags: { keep: "me" } });
});

test("what cannot be read is a warning; with strict, or if it is all, a failure", async () => {
  const { aws, project } = engine;
  aws.inject({ service: ["s3", "s3control"], id: "logs", error: "denied" });

  engine.declare(onePolicy({ kinds, strict: true }));
  expect((await fails(project.up())).output).toMatch(/has a problem: .*logs[^]*strict is set/);
  expect(aws.writes).toEqual([]);

  engine.declare(onePolicy({ kinds }));
  expect((await passes(project.up())).output).toMatch(/warning: .*s3-buckets us-east-1 logs/);
  expect(engine.takeWritten()).toEqual(["i-1"]);
  expect(project.outputs().counts).toMatchObject({ changed: 1, unread: 1, failed: 0 });

  aws.inject({ service: ["ec2", "s3"], error: "denied" });
  expect((await fails(project.preview())).output).toMatch(/has a problem: Nothing could be read/i);
});

test("a refused write fails up but keeps the state, and the next up writes the rest", async () => {
  const { aws, project } = engine;
  const roleArn = "arn:aws:iam::111122223333:role/tagger";
  aws.addRole(roleArn, { externalId: "hush" });
  engine.declare(onePolicy({ kinds, aws: { assumeRoles: [{ roleArn, externalId: "hush" }] } }));
  const denial = aws.inject({ action: "CreateTags", error: "denied" });

  const { output } = await fails(project.up());
  expect(output).toMatch(/ec2-instances us-east-1 i-1 .*ec2:CreateTags/);
  expect(output).toMatch(/error: [^]*1 not written \(1 failed\)\. Left to do: .* i-1\./);
  expect(output).toContain("To undo: tag-policy undo");
  expect(aws.tagsOf("s3-buckets", "logs")).toEqual({ keep: "me", env: "none" });
  expect(engine.policies()[0]?.outputs.counts).toMatchObject({ changed: 1, failed: 1 });
  expect(project.stateText()).not.toContain(project.home);
  expect(project.stateText()).not.toContain("hush");

  // A refresh makes the engine forget the failure. A failed update follows the failed create.
  await passes(project.refresh());
  await fails(project.up());
  expect(project.stateText()).not.toContain("hush");
  denial.remove();
  aws.clearCalls();
  expect((await passes(project.up())).output).not.toContain("tag fight");
  expect(engine.takeWritten()).toEqual(["i-1"]);
  expect(engine.policies()[0]).not.toHaveProperty("initErrors");
  expect(project.outputs().counts).toMatchObject({ changed: 1, failed: 0 });
});

test("timeout fails a scan without a write, and ends an apply; destroy still works", async () => {
  const { aws, project } = engine;
  const hang = aws.inject({ action: "ListBuckets", hang: "request" });
  engine.declare(onePolicy({ kinds, timeout: "2s" }));
  expect((await fails(project.up())).output).toMatch(/has a problem: The timeout of 2s passed/);
  expect(aws.writes).toEqual([]);

  hang.remove();
  aws.inject({ action: "CreateTags", hang: "reply" });
  engine.declare(onePolicy({ kinds: ["ec2-instances"], timeout: "15s" }));
  const { output } = await fails(project.up());
  expect(output).toMatch(/Stopped early: The timeout of 15s passed/);
  expect(output).toContain("1 with unknown outcome");
  expect(engine.policies()[0]?.initErrors).toHaveLength(1);

  aws.clearCalls();
  await passes(project.run(["destroy", "--yes", "--skip-preview"]));
  expect(project.resources()).toEqual([]);
  expect(aws.calls).toEqual([]);
});

test("retry adds attempts and codes, and debug logs each call without a credential", async () => {
  const { aws, project } = engine;
  const retry = { maxAttempts: 4, maxBackoff: "10ms", codes: ["Odd"] };
  aws.inject({ action: "CreateTags", error: { code: "Odd" }, times: 3 });
  engine.declare(onePolicy({ kinds: ["ec2-instances"], retry, logLevel: "debug" }));

  const { stdout } = await passes(
    project.run(["up", "--yes", "--skip-preview"], { AWS_SECRET_ACCESS_KEY: "hush" }),
  );
  const last = aws.writes.at(-1)?.requestId;
  expect(stdout).toMatch(RegExp(`ec2 CreateTags us-east-1.*: Odd, Odd, Odd, ok \\(.*${last}\\)`));
  for (const { action } of aws.calls) expect(stdout).toContain(` ${action} us-east-1`);
  expect(stdout).toContain("3 retries");
  expect(stdout).not.toContain("hush");
});

test("two policies that each put a bucket's whole tag set keep each other's tags", async () => {
  const { aws, project } = engine;
  aws.inject({ service: "s3control", error: "denied" });
  // Long enough for the other policy to read the old tags, were it not made to wait.
  aws.inject({ action: "PutBucketTagging", latencyMs: 2_000, times: 1 });
  engine.declare(
    program(`
      const parent = new pulumi.ComponentResource("test:index:Tagging", "both");
      for (const key of ["env", "team"]) {
        const mapping = { defaults: { [key]: "none" } };
        new TagPolicy(key, { mapping, kinds: ["s3-buckets"] }, { parent });
      }`),
  );
  await passes(project.up());
  expect(aws.callsTo({ action: "PutBucketTagging" })).toHaveLength(2);
  expect(aws.tagsOf("s3-buckets", "logs")).toEqual({ keep: "me", env: "none", team: "none" });
});
