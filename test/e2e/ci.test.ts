import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { actionlintPath } from "../../scripts/tools";
import { iamPolicy } from "../../src/run/iam-policy";
import { loopbackEnv } from "../support/environment";
import { ROOT } from "../support/root";
import { run } from "../support/run";
import { fails, filesOf, passes, useEngine } from "./engine";

const WORKFLOW = join(ROOT, "examples", "ci", "tag-policy.yml");
const steps: { if?: string; run?: string }[] = parse(readFileSync(WORKFLOW, "utf8")).jobs.account
  .steps;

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

  /** Runs the event's step as a new runner would, with the role that the workflow gives it. */
  function on(event: string) {
    const { dir, env } = engine.project;
    const script = steps.find((step) => step.if === `github.event_name == '${event}'`)?.run;
    rmSync(summaryFile(), { force: true });
    return run("bash", ["-e", "-c", script ?? "false"], {
      cwd: dir,
      env: {
        ...env,
        PULUMI_STACK: undefined,
        STACK: "ci",
        GITHUB_STEP_SUMMARY: summaryFile(),
        AWS_ACCESS_KEY_ID: event === "push" ? "write" : "read",
        // One run that checks the program's types is enough.
        PULUMI_NODEJS_TRANSPILE_ONLY: String(event !== "pull_request"),
      },
    });
  }

  test("a pull request previews, a merge applies, and a schedule catches drift", async () => {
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
      aws.addAccessKey(access, { policy });
    }
    aws.add({ kind: "s3-buckets", id: "journal" });
    aws.add({ kind: "ec2-instances", id: "i-elsewhere" });
    aws.add({ kind: "rds-instances", id: "orders", region: "eu-west-1" });

    await passes(on("pull_request"));
    expect(summary()).toContain("## Account 111122223333 (eu-west-1): 1 of 1 resource to change");
    expect(summary()).toMatch(/^\| rds-instances \| eu-west-1 \| `orders`.*\| \+ add \| `env`/m);

    await passes(on("push"));
    expect(summary()).toMatch(/To undo: tag-policy undo \S+ --journal s3:\/\/journal\/tags/);
    expect(engine.takeWritten()).toEqual(["orders"]);
    await passes(on("schedule"));

    aws.setTags("rds-instances", "orders", { env: undefined });
    await fails(on("schedule"));
    expect(summary()).toMatch(/1 of 1 resource to change[^]*Likely tag fight/);
    expect(aws.calls.filter(({ write, error }) => write || error === "AccessDenied")).toEqual([]);
  });
});
