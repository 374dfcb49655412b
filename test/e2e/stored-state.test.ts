import { readFileSync, renameSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { onePolicy, passes, POLICY_TYPE, useEngine } from "./engine";

const engine = useEngine();

/** `pulumi stack export` after an `up` of the program below that wrote `env` to `i-1`. */
const VERSION_1 = join(__dirname, "fixtures", "state-v1.json");

test("state of version 1 works in a moved project, and without the package", async () => {
  const { aws, project } = engine;
  aws.add({ kind: "ec2-instances", id: "i-1", tags: { env: "prd" } });
  engine.declare(onePolicy({ kinds: ["ec2-instances"] }));
  await passes(project.run(["stack", "import", "--file", VERSION_1]));
  renameSync(project.dir, join(project.home, "moved"));
  project.dir = join(project.home, "moved");
  await passes(project.preview("--expect-no-changes"));

  aws.setTags("ec2-instances", "i-1", { env: "Production" });
  expect((await passes(project.up())).stdout).toContain("Likely tag fight");
  expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({ env: "prd" });

  const { resources } = JSON.parse(readFileSync(VERSION_1, "utf8")).deployment;
  const stored = resources.find(({ type }: { type: string }) => type === POLICY_TYPE);
  const [policy] = engine.policies();
  expect(policy?.outputs.__provider).toBe(stored.outputs.__provider);
  expect(policy?.inputs.__planned).toEqual({ ...stored.inputs.__planned, revision: 2 });

  aws.clearCalls();
  unlinkSync(join(project.home, "node_modules", "pulumi-tag-policy"));
  await passes(project.run(["refresh", "--yes", "--skip-preview", "--expect-no-changes"]));
  await passes(project.run(["destroy", "--yes", "--skip-preview"]));
  expect(project.resources()).toEqual([]);
  expect(aws.calls).toEqual([]);
});
