import { readdirSync } from "node:fs";
import { join } from "node:path";
import { manageOrganization } from "../support/fake-aws/services/organizations";
import { ROOT } from "../support/root";
import { run } from "../support/run";
import { fails, filesOf, passes, useEngine } from "./engine";

const engine = useEngine();
const FOLDER = "examples/organization";
const ACCOUNTS = { sandbox: "123456789012", staging: "444455556666", production: "777788889999" };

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
  const [, ...rows] = /^Wave .*(\n.+)*/m.exec(stdout)?.[0].split("\n") ?? [];
  return rows.map((row) => row.split(/ {2,}/).join(" | "));
}

test("previews every account, and rolls out in waves until one fails", async () => {
  const { aws, project } = engine;
  const sources = readdirSync(join(ROOT, FOLDER)).filter((name) => !name.startsWith("."));
  project.write(filesOf(FOLDER, sources));
  manageOrganization(aws, {
    members: Object.entries(ACCOUNTS).map(([name, id]) => ({ name, id })),
  });
  for (const [stack, account] of Object.entries(ACCOUNTS)) {
    aws.addRole(`arn:aws:iam::${account}:role/tag-policy-read`);
    aws.addRole(`arn:aws:iam::${account}:role/tag-policy-write`);
    aws.add({ kind: "ec2-instances", id: `i-${stack}`, account, tags: { Stage: stack } });
  }
  const envTags = () =>
    aws
      .resources()
      .filter(({ kind }) => kind === "ec2-instances")
      .map(({ tags }) => tags.get("env"));

  const lockout = aws.inject({
    action: "AssumeRole",
    when: ({ input }) => input.RoleArn.includes(ACCOUNTS.staging),
    error: "denied",
  });
  const preview = await fails(rollout("preview"));
  expect(rowsOf(preview)).toEqual([
    "1 | sandbox | 123456789012 | ok | 1 of 1 resource to change",
    "2 | production | 777788889999 | ok | 1 of 1 resource to change",
    "2 | staging | 444455556666 | FAILED | see the error above",
  ]);
  expect(preview.stdout).toMatch(/^== production [^]*?\+ env = "prd".*\n.*i-production/m);
  expect(preview.stderr).toMatch(/staging failed:\n[^]*AssumeRole/);
  expect(aws.writes).toEqual([]);

  lockout.remove();
  const denial = aws.inject({ account: ACCOUNTS.production, write: true, error: "denied" });
  const stopped = await fails(rollout("up", "--parallel", "1"));
  expect(rowsOf(stopped)).toEqual([
    "1 | sandbox | 123456789012 | ok | 1 change written to 1 resource",
    "2 | production | 777788889999 | FAILED | 0 changes written to 0 resources, 1 not written (1 failed)",
    "2 | staging | 444455556666 | not started",
  ]);
  expect(stopped.stderr).toContain("ec2:CreateTags");
  expect(stopped.stdout).toMatch(/To undo sandbox: tag-policy undo .* --org-role tag-policy-write/);
  expect(envTags()).toEqual(["dev", undefined, undefined]);

  denial.remove();
  expect(rowsOf(await passes(rollout("up")))).toEqual([
    "1 | sandbox | 123456789012 | ok | no changes, 1 resource scanned",
    "2 | production | 777788889999 | ok | 1 change written to 1 resource",
    "2 | staging | 444455556666 | ok | 1 change written to 1 resource",
  ]);
  expect(envTags()).toEqual(["dev", "stg", "prd"]);
  expect(JSON.parse((await passes(rollout("stacks"))).stdout)).toEqual([
    ACCOUNTS.sandbox,
    ACCOUNTS.production,
    ACCOUNTS.staging,
  ]);
});
