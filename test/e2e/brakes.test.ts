import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { diagnosticsIn, fails, onePolicy, passes, useEngine } from "./engine";

const engine = useEngine();
const kinds = ["ec2-instances"];

beforeEach(() => {
  engine.aws.add({ kind: "ec2-instances", id: "i-1", tags: { env: "Production" } });
  engine.aws.add({ kind: "ec2-instances", id: "i-2" });
});

test("audit reports and never writes, whatever the cap, and its findings make no diff", async () => {
  const { aws, project } = engine;
  engine.declare(onePolicy({ kinds, mode: "audit", maxResources: 1 }));
  const up = await passes(project.up());
  expect(up.stdout).toMatch(/2 of 2 resources would change[^]*"Production" -> "prd"[^]*Coverage/);
  expect(project.outputs()).toMatchObject({
    counts: { scanned: 2, changed: 0 },
    coverage: [{ key: "env", real: 1, default: 0, missing: 1 }],
  });

  aws.add({ kind: "ec2-instances", id: "i-3" });
  const preview = await passes(project.preview("--expect-no-changes"));
  expect(preview.stdout).toContain("3 of 3 resources would change");
  expect(aws.writes).toEqual([]);
});

test("maxResources shows the plan and then fails, before any write", async () => {
  const { aws, project } = engine;
  engine.declare(onePolicy({ kinds, maxResources: 1 }));
  const { output } = await fails(project.preview());
  expect(output).toMatch(/Diagnostics:[^]*i-1[^]*i-2[^]*has a problem: .*\b2\b.*\b1\b.*audit/);

  engine.declare(onePolicy({ kinds, maxResources: "50%" }));
  expect((await fails(project.up())).output).toContain("50%");
  expect(aws.writes).toEqual([]);
});

test("nothing is written without a journal, and the printed command undoes a run", async () => {
  const { aws, project } = engine;
  const before = aws.snapshot();
  aws.add({ kind: "s3-buckets", id: "journal" });
  engine.declare(onePolicy({ kinds, journal: "s3://journal/tags" }));
  const denial = aws.inject({ action: "PutObject", error: "denied" });
  expect((await fails(project.up())).output).toMatch(/journal.*s3:PutObject/is);
  expect(aws.writes).toEqual([]);

  denial.remove();
  const { stdout } = await passes(project.up());
  expect(engine.takeWritten()).toEqual(["i-1", "i-2"]);
  const command = /To undo: (.*)/.exec(diagnosticsIn(stdout))?.[1];
  await passes(engine.shell(`${command} --yes`));
  expect(aws.snapshot()).toEqual({ ...before, "arn:aws:s3:::journal": {} });
});

test("a change that comes back is called a tag fight, also once the journal is gone", async () => {
  const { aws, project } = engine;
  engine.declare(onePolicy({ kinds }));
  await passes(project.up());
  aws.setTags("ec2-instances", "i-1", { env: "Production" });
  aws.add({ kind: "ec2-instances", id: "i-3" });

  const summary = join(project.home, "summary.md");
  const expectOneFight = async () => {
    rmSync(summary, { force: true });
    const { stdout } = await passes(project.run(["preview"], { GITHUB_STEP_SUMMARY: summary }));
    for (const text of [diagnosticsIn(stdout), readFileSync(summary, "utf8")]) {
      expect(text).toContain("2 of 3 resources to change");
      expect(text.match(/Likely tag fight.*\n.*/g)).toEqual([
        expect.stringMatching(/ i-1 \(~ env/),
      ]);
      expect(text).toContain('aws:ignoreTags: { "keys": ["env"] }');
      expect(text).toContain('ignore_tags { keys = ["env"] }');
    }
  };
  await expectOneFight();
  rmSync(join(project.dir, ".tag-policy"), { recursive: true });
  await expectOneFight();
});
