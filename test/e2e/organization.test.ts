import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/root";
import { run } from "../support/run";
import { fails, filesOf, passes, useEngine } from "./engine";

const engine = useEngine();
const FOLDER = "examples/organization";
const ACCOUNTS = { sandbox: "111122223333", staging: "444455556666", production: "777788889999" };

function rollout(...args: string[]) {
  const { dir, env } = engine.project;
  const tsNode = require.resolve("ts-node/dist/bin");
  return run("node", [tsNode, "-T", "rollout.ts", ...args], {
    cwd: dir,
    // Checking the types in each of these runs would double their time.
    env: { ...env, PULUMI_STACK: undefined, PULUMI_NODEJS_TRANSPILE_ONLY: "true" },
  });
}

function rowsOf({ stdout }: { stdout: string }) {
  const [, ...rows] = stdout.split("\n\n")[0]?.trimEnd().split("\n") ?? [];
  return rows.map((row) => row.split(/ {2,}/).join(" | "));
}

test("previews every account, and rolls out in waves until one fails", async () => {
  const { aws, project } = engine;
  const sources = readdirSync(join(ROOT, FOLDER)).filter((name) => !name.startsWith("."));
  project.write(filesOf(FOLDER, sources));
  for (const [stack, account] of Object.entries(ACCOUNTS)) {
    aws.addRole(`arn:aws:iam::${account}:role/tag-policy`);
    aws.add({ kind: "ec2-instances", id: `i-${stack}`, account, tags: { Stage: stack } });
  }
  const envTags = () => aws.resources().map(({ tags }) => tags.get("env"));

  const lockout = aws.inject({
    action: "AssumeRole",
    when: ({ input }) => input.RoleArn.includes(ACCOUNTS.staging),
    error: "denied",
  });
  const preview = await fails(rollout("preview"));
  expect(rowsOf(preview)).toEqual([
    "1 | sandbox | 111122223333 | ok | 1 of 1 resource to change",
    "2 | staging | 444455556666 | FAILED | see the error above",
    "2 | production | 777788889999 | ok | 1 of 1 resource to change",
  ]);
  expect(preview.stderr).toMatch(/staging failed:\n.*AssumeRole/);
  expect(aws.writes).toEqual([]);

  lockout.remove();
  const denial = aws.inject({ account: ACCOUNTS.staging, write: true, error: "denied" });
  const stopped = await fails(rollout("up", "--parallel", "1"));
  expect(rowsOf(stopped)).toEqual([
    "1 | sandbox | 111122223333 | ok | 1 change written to 1 resource",
    "2 | staging | 444455556666 | FAILED | 0 changes written to 0 resources, 1 not written (1 failed)",
    "2 | production | 777788889999 | not started",
  ]);
  expect(stopped.stderr).toContain("ec2:CreateTags");
  expect(stopped.stdout).toMatch(/To undo sandbox: tag-policy undo .* --role arn:.*111122223333/);
  expect(envTags()).toEqual(["dev", undefined, undefined]);

  denial.remove();
  expect(rowsOf(await passes(rollout("up")))).toEqual([
    "1 | sandbox | 111122223333 | ok | no changes, 1 resource scanned",
    "2 | staging | 444455556666 | ok | 1 change written to 1 resource",
    "2 | production | 777788889999 | ok | 1 change written to 1 resource",
  ]);
  expect(envTags()).toEqual(["dev", "stg", "prd"]);
});
