import { cpSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loopbackEnv } from "../../support/environment";
import { createProject, type Project } from "../../support/pulumi";
import { ROOT } from "../../support/root";
import { run, succeeded } from "../../support/run";
import {
  INSTALL_TIMEOUT,
  MAPPING,
  expectPreviewThenUp,
  locked,
  npm,
  pack,
  useAccount,
} from "./consumer";

const PROGRAM = `
import { TagPolicy, readMapping } from "pulumi-tag-policy";

const policy = new TagPolicy("tags", { mapping: readMapping("config.json"), kinds: ["s3-buckets"] });
export const account = policy.accountId;
`;

// Each expected error shows that a type is real, and has not decayed to any.
const TYPE_CHECKS = `
import * as pulumi from "@pulumi/pulumi";
import { TagPolicy, iamPolicy, registerTagTransform } from "pulumi-tag-policy";
import * as core from "pulumi-tag-policy/core";

const policy = new TagPolicy("a", { mapping: { defaults: { env: pulumi.output("dev") } } });
export const changed: pulumi.Output<number> = policy.counts.changed;
registerTagTransform({ mapping: { defaults: { env: "dev" } }, kinds: "all" });
// @ts-expect-error
new TagPolicy("b", { mapping: { defaults: 1 } });
// @ts-expect-error
registerTagTransform({ mapping: {}, kinds: ["s3-bucket"] });
// @ts-expect-error
iamPolicy({ access: "all" });
// @ts-expect-error
core.noSuchExport();
`;

const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "node16",
  moduleResolution: "node16",
  skipLibCheck: true,
};

jest.setTimeout(INSTALL_TIMEOUT);

// One install serves every test here, so they run in order, each from where the last one ended.
describe("a TypeScript project that installs the tarball with npm", () => {
  const world = useAccount();
  let project: Project;
  const installed = (...path: string[]) => join(project.dir, "node_modules", ...path);
  const program = (name: string, ...args: string[]) =>
    run(installed(".bin", name), args, { cwd: project.dir, env: loopbackEnv(world.aws.url) });

  beforeAll(async () => {
    project = await createProject({
      endpoint: world.aws.url,
      linkPackages: false,
      files: {
        "Pulumi.yaml": "name: consumer\nruntime: nodejs\n",
        "tsconfig.json": JSON.stringify({ compilerOptions }),
        "config.json": MAPPING,
        "index.ts": PROGRAM,
        "type-checks.ts": TYPE_CHECKS,
      },
    });
    const others = ["@pulumi/pulumi", "typescript", "ts-node", "@types/node"].map(locked);
    await npm(project.dir, "install", await pack(ROOT, world.scratch), ...others);
  });
  afterAll(() => project.remove());

  test("gets the schema and the licence, and no tests", () => {
    expect(existsSync(installed("pulumi-tag-policy", "mapping.schema.json"))).toBe(true);
    expect(existsSync(installed("pulumi-tag-policy", "LICENSE"))).toBe(true);
    expect(existsSync(installed("pulumi-tag-policy", "test"))).toBe(false);
  });

  test("compiles against the types", async () => {
    expect(await program("tsc", "--noEmit")).toMatchObject({ code: 0, output: "" });
  });

  test("gets both programs as commands", async () => {
    for (const result of [
      await run("npx", ["--no", "--", "tag-policy", "plan", "--kinds", "s3-buckets"], {
        cwd: project.dir,
        env: loopbackEnv(world.aws.url),
      }),
      await program("awsRetagger", "-s3-buckets", "-dry-run"),
    ]) {
      expect(succeeded(result).stdout).toContain("orders-prod");
    }
  });

  test("previews and applies", async () => {
    await expectPreviewThenUp(project, world.aws);
    expect(project.outputs().account).toBe(world.aws.accountId);
    expect(project.stateText()).not.toContain(project.home);
  });

  test("keeps its stack through a move and an upgrade", async () => {
    const newer = join(world.scratch, "newer");
    cpSync(installed("pulumi-tag-policy"), newer, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(newer, "package.json"), "utf8"));
    writeFileSync(
      join(newer, "package.json"),
      JSON.stringify({ ...manifest, version: "99.0.0", scripts: {} }),
    );
    renameSync(project.dir, join(project.home, "moved"));
    project.dir = join(project.home, "moved");
    await npm(project.dir, "install", await pack(newer, world.scratch));
    expect((await program("tag-policy", "--version")).stdout).toContain("99.0.0");

    succeeded(await project.preview("--refresh", "--expect-no-changes"));
  });

  test("destroys its stack once the package is uninstalled, and no tag changes", async () => {
    await npm(project.dir, "uninstall", "pulumi-tag-policy");
    expect(existsSync(installed("pulumi-tag-policy"))).toBe(false);
    world.aws.clearCalls();

    succeeded(await project.run(["destroy", "--yes", "--skip-preview"]));
    expect(project.resources()).toEqual([]);
    expect(world.aws.calls).toEqual([]);
  });
});
