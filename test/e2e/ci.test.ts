import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { actionlintPath } from "../../scripts/tools";
import { iamPolicy } from "../../src/run/iam-policy";
import { loopbackEnv } from "../support/environment";
import { ROOT } from "../support/root";
import { run } from "../support/run";
import { fails, filesOf, passes, useEngine } from "./engine";

const WORKFLOW = join(ROOT, "examples", "ci", "tag-policy.yml");
const { jobs } = parse(readFileSync(WORKFLOW, "utf8"));

test("actionlint finds nothing in the workflow", async () => {
  expect(await run(await actionlintPath(), [WORKFLOW], { env: loopbackEnv() })).toMatchObject({
    code: 0,
    output: "",
  });
});

describe("the workflow's commands, on the repository's own project", () => {
  const engine = useEngine();
  const summaryFile = () => join(engine.project.home, "summary.md");
  const summary = () => readFileSync(summaryFile(), "utf8");

  /** Runs a job as a new runner would: with its role, and with no file but those it downloads. */
  async function runJob(name: string, key: string = jobs[name].env.ROLE) {
    const { dir, env, home } = engine.project;
    const steps: { run?: string; uses?: string; with?: any }[] = jobs[name].steps;
    const stepUsing = (action: string) => steps.find(({ uses }) => uses?.includes(action));
    const artifactOf = (step: (typeof steps)[0]) => join(home, "artifacts", step.with.name);
    for (const path of [summaryFile(), join(dir, ".tag-policy"), join(dir, "plan.json")]) {
      rmSync(path, { force: true, recursive: true });
    }
    const [download, upload] = [stepUsing("download-artifact"), stepUsing("upload-artifact")];
    if (download) cpSync(artifactOf(download), dir, { recursive: true });

    const script = steps.find((step) => step.run?.startsWith("pulumi "))?.run ?? "false";
    const result = await run("bash", ["-eo", "pipefail", "-c", script], {
      cwd: dir,
      env: {
        ...env,
        PULUMI_STACK: undefined,
        STACK: "ci",
        GITHUB_STEP_SUMMARY: summaryFile(),
        AWS_ACCESS_KEY_ID: key,
        // One run that checks the program's types is enough.
        PULUMI_NODEJS_TRANSPILE_ONLY: String(name !== "preview"),
      },
    });
    for (const path of upload?.with.path.trim().split("\n") ?? []) {
      if (!existsSync(join(dir, path))) continue;
      cpSync(join(dir, path), join(artifactOf(upload!), path), { recursive: true });
    }
    return result;
  }

  test("one job previews, the next applies that plan, and a schedule catches drift", async () => {
    const { aws, project } = engine;
    const config = {
      mapping: "mine.yaml",
      kinds: "ec2-instances, rds-instances",
      regions: ["eu-west-1"],
      journal: "s3://journal/tags",
    };
    const program = ["examples/account/index.ts", "examples/account/tsconfig.json"];
    project.write({
      ...filesOf(".", ["Pulumi.yaml", ...program]),
      "mine.yaml": "defaults: { env: none }",
      "Pulumi.ci.yaml": JSON.stringify({ config }),
    });
    await passes(project.run(["stack", "init", "ci"]));
    const { journal } = config;
    for (const access of ["read", "write"] as const) {
      const policy = iamPolicy({ kinds: ["ec2-instances", "rds-instances"], access, journal });
      aws.addAccessKey(`tag-policy-ci-${access}`, { policy });
    }
    aws.add({ kind: "s3-buckets", id: "journal" });
    aws.add({ kind: "ec2-instances", id: "i-elsewhere" });
    aws.add({ kind: "rds-instances", id: "orders", region: "eu-west-1" });

    await passes(runJob("preview"));
    expect(summary()).toContain("## Account 111122223333 (eu-west-1): 1 of 1 resource to change");
    expect(summary()).toMatch(/^\| rds-instances \| eu-west-1 \| `orders`.*\| \+ add \| `env`/m);

    aws.add({ kind: "rds-instances", id: "unreviewed", region: "eu-west-1" });
    await passes(runJob("apply"));
    expect(summary()).toMatch(/To undo: tag-policy undo \S+ --journal s3:\/\/journal\/tags/);
    expect(engine.takeWritten()).toEqual(["orders"]);
    aws.setTags("rds-instances", "unreviewed", { env: "prd" });
    await passes(runJob("drift"));

    aws.setTags("rds-instances", "orders", { env: undefined });
    await fails(runJob("drift"));
    expect(summary()).toMatch(/1 of 2 resources to change[^]*Likely tag fight[^]*Drift: .* orders/);
    expect(aws.calls.filter(({ write, error }) => write || error === "AccessDenied")).toEqual([]);

    aws.addAccessKey("elsewhere", { account: "444455556666" });
    await fails(runJob("drift", "elsewhere"));
    expect(summary()).toContain("was not refreshed");
  });
});
