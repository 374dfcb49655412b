import { spawn } from "node:child_process";
import { once } from "node:events";
import { askPs, findEngineRun, runOf } from "../../../provider/resource/engine-run";

test.each([
  ["up --yes", { command: "up", planFile: undefined, expectsNoChanges: false }],
  ["--stack up pre --save-plan=out/a.json", { command: "preview", planFile: "a.json" }],
  ["-s refresh update --plan /in/a.json -f", { command: "up", planFile: "a.json" }],
  ["refresh --expect-no-changes", { command: "refresh", expectsNoChanges: true }],
  ["--cwd up down --refresh", { command: "destroy" }],
  ["watch", { command: undefined }],
])("pulumi %s", (line, run) => {
  expect(runOf(["pulumi", ...line.split(" ")], "id")).toMatchObject(run);
});

test.each([
  ["up", { PLAN: "in/a.json", SAVE_PLAN: "b.json" }, { planFile: "a.json" }],
  ["preview", { PLAN: "a.json", SAVE_PLAN: "b.json" }, { planFile: "b.json" }],
  ["preview", { PLAN: "a.json" }, { planFile: undefined }],
  ["up --plan b.json", { PLAN: "a.json" }, { planFile: "b.json" }],
  ["preview", { EXPECT_NO_CHANGES: "TRUE" }, { expectsNoChanges: true }],
  ["preview", { EXPECT_NO_CHANGES: "0" }, { expectsNoChanges: false }],
  ["preview --expect-no-changes=false", { EXPECT_NO_CHANGES: "1" }, { expectsNoChanges: false }],
])("pulumi %s, with the PULUMI_OPTION_ variables %j", (line, options, run) => {
  const env = Object.entries(options).map(([name, value]) => [`PULUMI_OPTION_${name}`, value]);
  expect(runOf(["pulumi", ...line.split(" ")], "id", Object.fromEntries(env))).toMatchObject(run);
});

test.each([
  ["this system's way", undefined],
  ["ps", askPs],
])("the engine is found past its launcher, by %s", async (_, ask) => {
  const start = (...args: string[]) =>
    spawn(process.execPath, ["-e", "process.stdin.resume(); console.log()", ...args]);
  const children = [start("up", "--plan", "a.json"), start("pulumi-resource-pulumi-nodejs")];
  // A process shows its arguments only once it runs.
  await Promise.all(children.map((child) => once(child.stdout, "data")));
  const [engine, launcher] = children.map(({ pid }) => findEngineRun(pid, ask));
  const again = findEngineRun(children[0]?.pid, ask);
  for (const child of children) child.stdin.end();
  await Promise.all(children.map((child) => once(child, "close")));

  expect(engine).toMatchObject({ command: "up", planFile: "a.json", id: again.id });
  expect(launcher?.id).toBe(findEngineRun(process.pid, ask).id);
  expect(launcher?.id).not.toBe(engine?.id);
  expect(findEngineRun(children[0]?.pid, ask)).toEqual({});
});
