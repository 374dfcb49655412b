import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createAwsProject } from "../support/aws-plugin";
import { type FakeAws, startFakeAws } from "../support/fake-aws";
import { createWorkspace } from "../support/programs";
import type { Project } from "../support/pulumi";
import { ROOT } from "../support/root";
import { type Finished, succeeded } from "../support/run";

export const POLICY_TYPE = "pulumi-nodejs:dynamic/tag-policy:TagPolicy";

export const MAPPING = {
  keys: [{ pattern: ".*-prod", destination: { name: "env", value: "prd" } }],
  sanity: [{ tag_name: "env", remap: { prd: ["prod.*"], dev: ["devel.*"] } }],
  defaults: { env: "none" },
};

/** A program with `pulumi` and `TagPolicy` in scope. */
export function program(body: string) {
  return `const pulumi = require("@pulumi/pulumi");
    const { TagPolicy, readMapping } = require("pulumi-tag-policy");
    const MAPPING = ${JSON.stringify(MAPPING)};
    ${body}`;
}

/** A program with one policy, whose outputs are the stack's. */
export function onePolicy(args: object = {}, opts: object = {}) {
  return program(`
    const args = { mapping: MAPPING, ...${JSON.stringify(args)} };
    const { accountId, counts, coverage } = new TagPolicy("tags", args, ${JSON.stringify(opts)});
    module.exports = { accountId, counts, coverage };`);
}

/** A new fake account and a new stack for each test. */
export function useEngine() {
  // A test is several engine runs of seconds each, and many times that on a busy machine.
  jest.setTimeout(900_000);
  const engine = {
    aws: undefined as unknown as FakeAws,
    project: undefined as unknown as Project,
    declare: (text: string) => engine.project.write({ "index.js": text }),
    policies: () => engine.project.resources().filter(({ type }) => type === POLICY_TYPE),
    /** Without the engine's own records, some of which a refresh drops. */
    stored: () => engine.policies().map(({ inputs, outputs }) => ({ inputs, outputs })),
    /** Runs a line of bash outside the project, in which `tag-policy` is the built program. */
    shell: (line: string) => {
      const workspace = createWorkspace(engine.aws.url);
      return workspace.shell(line).finally(workspace.remove);
    },
    /** The ids that write calls have named since this was last asked. */
    takeWritten: () => {
      const ids = engine.aws.writes.flatMap((call) => call.ids);
      engine.aws.clearCalls();
      return [...new Set(ids)].sort();
    },
  };
  beforeEach(async () => {
    engine.aws = await startFakeAws();
    engine.project = await createAwsProject({ endpoint: engine.aws.url });
  });
  afterEach(async () => {
    engine.project.remove();
    await engine.aws.close();
  });
  return engine;
}

/** Awaits a command that must succeed. */
export async function passes(command: Promise<Finished>) {
  return succeeded(await command);
}

/** Awaits a command that must fail, and without a stack trace. */
export async function fails(command: Promise<Finished>) {
  const result = await command;
  if (result.code === 0) throw new Error(`The command did not fail:\n${result.output}`);
  // Pulumi's own trace, if the engine ends while a component is still sending it its outputs.
  const ownOutput = result.output.replace(
    /resource monitor shut down.*(\n\s+(for call )?at\b.*)+/g,
    "",
  );
  expect(ownOutput).not.toMatch(/^\s+at .+:\d+:\d+/m);
  return result;
}

/** Without the lines of progress before it, which repeat the first line of each message. */
export function diagnosticsIn(output: string) {
  return output.slice(output.indexOf("Diagnostics:"));
}

/** What one policy said in the last Diagnostics, which in a `pulumi up` are the update's. */
export function saidBy(name: string, output: string) {
  const blocks = output.slice(output.lastIndexOf("Diagnostics:")).split(/^(?= {0,2}\S)/m);
  return blocks.find((block) => block.includes(`TagPolicy (${name}):`)) ?? "";
}

/** Files of this clone, for a test that runs a copy of them. */
export function filesOf(folder: string, names: readonly string[]) {
  return Object.fromEntries(
    names.map((name) => [name, readFileSync(join(ROOT, folder, name), "utf8")]),
  );
}
