import { startMoto } from "../support/moto";
import { motoSeeder } from "../support/moto-seed";
import { createWorkspace } from "../support/programs";

// Of few types does moto update the tags with the stack, and of a stream only if it has no name.
const template = (tags: string) => `
Resources:
  Events:
    Type: AWS::Kinesis::Stream
    Properties:
      ShardCount: 1
      ${tags}`;

test("a stack's resource is held back until the printed edit is deployed", async () => {
  const moto = await startMoto();
  const seeder = motoSeeder(moto.url);
  const workspace = createWorkspace(moto.url, {
    "config.json": {
      settings: { kinds: "kinesis-streams" },
      sanity: { tag_name: "env", remap: { prd: "prod.*" } },
      iac: { cloudformation: true },
    },
  });
  const deploy = (action: string, tags: string) =>
    seeder.call("cloudformation", action, { StackName: "shop", TemplateBody: template(tags) });
  const declaredTags = async () => {
    const stack = await seeder.call("cloudformation", "DescribeStackResources", {
      StackName: "shop",
    });
    const StreamName = stack.StackResources[0].PhysicalResourceId;
    return (await seeder.call("kinesis", "ListTagsForStream", { StreamName, Limit: 50 })).Tags;
  };
  try {
    await deploy("CreateStack", "Tags: [{ Key: env, Value: Production }]");
    const loose = await seeder.add({
      kind: "kinesis-streams",
      name: "loose",
      tags: { env: "Production" },
    });

    expect(await workspace.tagPolicy(["apply", "--yes"])).toMatchObject({ code: 0 });
    expect(await loose.tags()).toEqual({ env: "prd" });
    expect(await declaredTags()).toEqual([{ Key: "env", Value: "Production" }]);

    const { stdout } = await workspace.tagPolicy(["fixes"]);
    expect(stdout).toMatch(/CloudFormation stack shop .*\n {2}Events /);
    await deploy("UpdateStack", /Set: (.*)/.exec(stdout)![1]!);
    expect(await declaredTags()).toEqual([{ Key: "env", Value: "prd" }]);
    const plan = await workspace.tagPolicy(["plan", "--format=json"]);
    expect(JSON.parse(plan.stdout)).toMatchObject({ scanned: 2, resources: [], skipped: [] });
  } finally {
    workspace.remove();
    await moto.close();
  }
}, 300_000);
