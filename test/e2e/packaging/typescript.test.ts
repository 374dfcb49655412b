import { cpSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { KIND_NAMES, kindNamed } from "../../../src/kinds";
import { loopbackEnv } from "../../support/environment";
import { startFakeAws } from "../../support/fake-aws";
import { callsOf } from "../../support/fake-aws/derived/declarations";
import { addSample } from "../../support/fake-aws/derived/samples";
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
import { LIST_MODULES, MISSING_CALLS, megabytesIn, pathsIn } from "./installed";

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
import { createHandler } from "pulumi-tag-policy/lambda";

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
// @ts-expect-error
createHandler(1);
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
  let megabytesWithPulumi: number;
  const installed = (...path: string[]) => join(project.dir, "node_modules", ...path);
  const runInProject = (command: string, args: string[], env = loopbackEnv(world.aws.url)) =>
    run(command, args, { cwd: project.dir, env });
  const program = (name: string, ...args: string[]) => runInProject(installed(".bin", name), args);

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
        "list-modules.js": LIST_MODULES,
        "owner.json": JSON.stringify({ defaults: { owner: "ada" } }),
      },
    });
    await npm(project.dir, "install", await pack(ROOT, world.scratch), locked("@pulumi/pulumi"));
    megabytesWithPulumi = megabytesIn(installed());
    await npm(project.dir, "install", ...["typescript", "ts-node", "@types/node"].map(locked));
  });
  afterAll(() => project.remove());

  test("gets the schema and the licence, and no tests", () => {
    expect(existsSync(installed("pulumi-tag-policy", "mapping.schema.json"))).toBe(true);
    expect(existsSync(installed("pulumi-tag-policy", "LICENSE"))).toBe(true);
    expect(existsSync(installed("pulumi-tag-policy", "test"))).toBe(false);
  });

  test("takes at most 200 MB with Pulumi, of which the bundles are a small part", () => {
    expect(megabytesWithPulumi).toBeLessThanOrEqual(200);
    // They would be several times this if a client's unused schemas stayed in.
    expect(megabytesIn(installed("pulumi-tag-policy", "dist", "clients"))).toBeLessThan(4);
  });

  test("gets a notice that names the package of each bundle", () => {
    const dist = installed("pulumi-tag-policy", "dist");
    const notice = readFileSync(join(dist, "NOTICE.txt"), "utf8");
    const paths = ["clients", "libraries"].flatMap((name) => pathsIn(join(dist, name)));
    for (const path of paths.filter((it) => it.endsWith(".js"))) {
      const [, name] = /Built from (\S+)\./.exec(readFileSync(path, "utf8"))!;
      expect(notice).toContain(`\n${name} `);
    }
  });

  test("gets no declaration that imports a client which it lacks", () => {
    const types = pathsIn(installed("pulumi-tag-policy")).filter((path) => path.endsWith(".d.ts"));
    expect(types).toContain(installed("pulumi-tag-policy", "dist", "src", "core.d.ts"));
    const clients = types.flatMap(
      (path) => readFileSync(path, "utf8").match(/@aws-sdk\/client-[\w-]+/g) ?? [],
    );
    expect(clients.filter((name) => !existsSync(installed(name)))).toEqual([]);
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

  test("loads no client for the default kinds but theirs, and those of STS, the index and Backup", async () => {
    const args = ["-r", "./list-modules.js", installed(".bin", "tag-policy"), "plan"];
    const { stderr } = succeeded(await runInProject("node", args));
    const loaded = new Set(
      stderr.match(/(?<=@aws-sdk\/client-|dist\/(clients|libraries)\/)[\w-]+/g),
    );
    expect([...loaded].sort()).toEqual([
      "backup",
      ...["cloudfront", "cloudwatch-logs", "ec2", "elastic-beanstalk", "elasticsearch-service"],
      ...["rds", "redshift", "resource-groups-tagging-api", "s3", "sts"],
    ]);
  });

  test("has every call that a kind declares", async () => {
    const calls = KIND_NAMES.flatMap((name) => {
      const { client, writes = [] } = kindNamed(name).service;
      return [
        ...writes.map((call) => [client, call]),
        ...callsOf(name).map(({ service, call }) => [service.client, call]),
      ];
    });
    const unknown = ["SNSClient", "Publish"];
    const result = await runInProject("node", [
      "-e",
      MISSING_CALLS,
      JSON.stringify([...calls, unknown]),
    ]);
    expect(JSON.parse(succeeded(result).stdout)).toEqual([unknown]);
  });

  test("tags a resource of every kind, and undoes it", async () => {
    const aws = await startFakeAws();
    const tagPolicy = async (...args: string[]) =>
      succeeded(await runInProject(installed(".bin", "tag-policy"), args, loopbackEnv(aws.url)));
    try {
      const samples = KIND_NAMES.map((kind, n) => addSample(aws, kind, `sample-${n}`));
      const kindsWhere = (owner?: string) =>
        samples
          .filter(({ kind, id }) => aws.tagsOf(kind, id).owner === owner)
          .map(({ kind }) => kind);

      await tagPolicy("apply", "--yes", "--config", "owner.json", "--kinds", KIND_NAMES.join());
      expect(kindsWhere("ada")).toEqual(KIND_NAMES);
      await tagPolicy("undo", "--yes");
      expect(kindsWhere(undefined)).toEqual(KIND_NAMES);
    } finally {
      await aws.close();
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
