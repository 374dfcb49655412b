import { fails, onePolicy, passes, program, useEngine } from "./engine";

const engine = useEngine();
const kinds = ["ec2-instances"];
const appear = (id: string) => engine.aws.add({ kind: "ec2-instances", id });

test("one stack, as automation runs it: renamed, refreshed in its update, and with renewed keys", async () => {
  const { aws, project } = engine;
  const useKey = (key: string) => {
    aws.addAccessKey(key);
    project.setConfig({ "aws:accessKey": key, "aws:secretKey": "testing", "aws:token": "testing" });
  };
  useKey("first");
  project.setConfig({ "pulumi:disable-default-providers": ["aws"] });
  engine.declare(onePolicy({ kinds, strict: true }));
  expect((await passes(project.up())).stdout).toMatch(
    /warning: pulumi:disable-default-providers .* account 111122223333/,
  );

  await passes(project.run(["stack", "rename", "renamed"]));
  project.env.PULUMI_STACK = "renamed";
  await passes(project.preview("--expect-no-changes"));
  appear("i-1");
  expect((await passes(project.up("--refresh"))).stdout).toContain("a refresh has found drift");
  expect(engine.takeWritten()).toEqual(["i-1"]);

  aws.expireAccessKey("first");
  useKey("second");
  const { stdout } = await fails(project.refresh("--expect-no-changes"));
  expect(stdout).toMatch(/could not scan for drift.*expired.*pulumi refresh --run-program/s);
  appear("i-2");
  expect((await passes(project.refresh("--run-program"))).stdout).toContain("Drift: 1 resource");
});

test("with no default provider at all, and with flags in the environment", async () => {
  const { project } = engine;
  project.setConfig({ "pulumi:disable-default-providers": ["*"], "aws:region": "us-east-1" });
  engine.declare(
    program(`
      const provider = new pulumi.ProviderResource("pulumi-nodejs", "dynamic", {
        "aws:region": new pulumi.Config("aws").require("region"),
      });
      new TagPolicy("tags", { mapping: MAPPING, kinds: ["ec2-instances"], aws: {} }, { provider });`),
  );
  appear("i-reviewed");
  project.env.PULUMI_EXPERIMENTAL = "true";
  await passes(project.run(["preview"], { PULUMI_OPTION_SAVE_PLAN: "plan.json" }));
  appear("i-late");
  const { stdout } = await passes(
    project.run(["up", "--yes"], { PULUMI_OPTION_PLAN: "plan.json" }),
  );
  expect(stdout).not.toContain("warning");
  expect(engine.takeWritten()).toEqual(["i-reviewed"]);
});
