import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fails, onePolicy, passes, useEngine } from "./engine";

const engine = useEngine();
const GROUPS = 80;
const tagged = () => engine.aws.resources().filter(({ tags }) => tags.has("env")).length;

beforeEach(() => {
  const { aws, project } = engine;
  aws.reset({ pageSize: Infinity });
  for (let n = 0; n < GROUPS; n++) aws.add({ kind: "cloudwatch-groups", id: `group-${n}` });
  engine.declare(onePolicy({ kinds: ["cloudwatch-groups"] }));
  // Makes the provider tell its id and its exit, and the program its language host's id.
  project.write({
    "tell-pid.js": `
      const tell = (name, text) => require("fs").writeFileSync(__dirname + "/" + name, String(text));
      if (/cmd.run/.test(process.argv[1])) tell("host.pid", process.ppid);
      if (/dynamic-provider/.test(process.argv[1])) {
        tell("provider.pid", process.pid);
        process.on("exit", (code) => tell("provider.exit", code));
      }`,
  });
  project.env.NODE_OPTIONS = `--require ${join(project.dir, "tell-pid.js")}`;
});

const pidOf = (name: string) =>
  Number(readFileSync(join(engine.project.dir, `${name}.pid`), "utf8"));

async function until(condition: () => boolean) {
  while (!condition()) await setTimeout(50, undefined, { ref: false });
}

/** Starts `pulumi up`, and holds its third write until `interrupt` has run. */
function upInterruptedBy(interrupt: (enginePid: number) => unknown) {
  const { child, finished } = engine.project.start(["up", "--yes", "--skip-preview"]);
  const before = () => interrupt(child.pid as number);
  engine.aws.inject({ write: true, skip: 2, times: 1, before });
  return finished;
}

test("SIGTERM stops at a safe point, and the next up shows progress on the rest", async () => {
  const { project } = engine;
  const { output } = await fails(upInterruptedBy(() => process.kill(pidOf("provider"), "SIGTERM")));
  const written = tagged();
  expect(written).toBeLessThan(GROUPS);
  expect(output).toContain("Stopped early: The run was cancelled");
  expect(output).toContain(`${written} changes written to ${written} resources`);
  expect(output).toContain(`(${GROUPS - written} not started)`);
  expect(output).toContain("To undo: tag-policy undo");

  // AWS lets log groups be read five times a second, so the rest takes a while.
  engine.takeWritten();
  const { stdout } = await passes(project.up());
  expect(engine.takeWritten()).toHaveLength(GROUPS - written);
  const [live, diagnostics] = stdout.split("Diagnostics:");
  expect(live).toMatch(/Applying: \d+ of \d+ resources, about \d+ (s|min) left/);
  expect(diagnostics).not.toContain("Applying:");
});

test("the first Ctrl-C does not reach the provider, and the second ends the run", async () => {
  const twoInterrupts = async (enginePid: number) => {
    process.kill(-enginePid, "SIGINT");
    await until(() => tagged() > 15);
    process.kill(-enginePid, "SIGINT");
  };
  expect((await upInterruptedBy(twoInterrupts)).code).not.toBe(0);
  expect(tagged()).toBeGreaterThan(15);
  expect(tagged()).toBeLessThan(GROUPS);
});

test("after kill -9 of the engine the provider stops by itself, and undo works", async () => {
  const { dir } = engine.project;
  await upInterruptedBy((enginePid) => {
    process.kill(enginePid, "SIGKILL");
    process.kill(pidOf("host"), "SIGKILL");
  });
  await until(() => existsSync(join(dir, "provider.exit")));
  expect(tagged()).toBeGreaterThan(2);
  expect(tagged()).toBeLessThan(GROUPS);

  await passes(engine.shell(`cd '${dir}' && tag-policy undo --yes`));
  expect(tagged()).toBe(0);
});
