import { mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { bunPath } from "../../scripts/tools";
import { onePolicy, passes, useEngine } from "./engine";

const engine = useEngine();

// The language host that the tests build is older than `runtime: bun`. It starts Bun in Node's place.
test("under Bun, a stack that Node made is updated from the preview's plan", async () => {
  const { aws, project } = engine;
  const bin = join(project.home, "bin");
  mkdirSync(bin);
  symlinkSync(await bunPath(), join(bin, "node"));
  const onBun = { PATH: [bin, project.env.PATH].join(delimiter), DO_NOT_TRACK: "1" };
  const sample = join(__dirname, "fixtures", "state-v2.json");
  await passes(project.run(["stack", "import", "--file", sample]));
  const [before] = engine.policies();
  aws.add({ kind: "ec2-instances", id: "i-1", tags: { env: "Production" } });
  engine.declare(
    `${onePolicy({ kinds: ["ec2-instances"] })} module.exports.bun = process.versions.bun;`,
  );

  const { stdout } = await passes(project.run(["up", "--yes"], onBun));
  expect(project.outputs().bun).toMatch(/^1\./);
  expect(stdout).toContain("Applying the preview of");
  expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({ env: "prd" });
  expect(engine.policies()[0]?.outputs.__provider).toBe(before?.outputs.__provider);
});
