import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ROOT } from "../support/root";
import { run, succeeded } from "../support/run";

const SERVICES = `
export const load = () => require("@aws-sdk/client-sns");
export const plain = () => require("@aws-sdk/client-s3");
export const actions = ["ListTopics", "NoSuchCall"];
`;

// A small project with this clone's build. Each test starts from where the last one ended.
const project = fs.mkdtempSync(join(tmpdir(), "tag-policy-test-"));
const built = (path: string) => join(project, "dist", path);
const textOf = (path: string) => fs.readFileSync(built(path), "utf8");
const inodeOf = (path: string) => fs.statSync(built(path)).ino;
const node = (...args: string[]) => run(process.execPath, args, { cwd: project, env: process.env });

function build(files: Record<string, string>, ...flags: string[]) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(project, name)), { recursive: true });
    fs.writeFileSync(join(project, name), text);
  }
  return node("scripts/build", ...flags);
}

async function bundled() {
  const code = 'Object.keys(require("./dist/src/aws/services").load()).sort().join()';
  return succeeded(await node("-p", code)).stdout.trim();
}

beforeAll(() => {
  for (const name of ["scripts/build", "package.json", "package-lock.json", "tsconfig.json"]) {
    fs.cpSync(join(ROOT, name), join(project, name), { recursive: true });
  }
  fs.symlinkSync(join(ROOT, "node_modules"), join(project, "node_modules"));
});
afterAll(() => fs.rmSync(project, { recursive: true }));

test("a client that users do not install is bundled, with the commands that the source names", async () => {
  const files = {
    "src/aws/services.ts": SERVICES,
    "src/old/unused.ts": "export {};",
    "provider/index.ts": 'export { actions } from "../src/aws/services";',
  };
  succeeded(await build(files));
  expect(await bundled()).toBe("ListTopicsCommand,SNSClient");
  expect(fs.readdirSync(built("clients"))).toEqual(["sns.js"]);
  expect(textOf("clients/sns.js")).not.toContain("ListSubscriptionsByTopic");
  expect(textOf("NOTICE.txt")).toMatch(/client-sns 3\.\d+.*Apache License.*Amazon\.com/s);
});

test("only the declarations that an export leads to are written", () => {
  const names = fs.readdirSync(built("."), { recursive: true, encoding: "utf8" });
  expect(names.filter((name) => name.endsWith(".d.ts")).sort()).toEqual([
    "provider/index.d.ts",
    "src/aws/services.d.ts",
  ]);
});

test("what is outdated goes, and the rest is left alone", async () => {
  const kept = ["clients/sns.js", "src/aws/services.js"];
  const before = kept.map(inodeOf);
  fs.rmSync(join(project, "src/old"), { recursive: true });
  succeeded(await build({}, "--no-types"));
  expect(kept.map(inodeOf)).toEqual(before);
  expect(["src/old", "provider/index.d.ts"].map(built).filter(fs.existsSync)).toEqual([]);
});

test("a call that any file names joins the bundle", async () => {
  succeeded(await build({ "src/more.ts": 'export const tag = "TagResource";' }, "--no-types"));
  expect(await bundled()).toBe("ListTopicsCommand,SNSClient,TagResourceCommand");
});

test("a library that comes only as ES modules loads where Node cannot require those", async () => {
  const source = 'export const { parquetMetadata } = require("hyparquet");';
  succeeded(await build({ "src/more.ts": source }, "--no-types"));
  const code = 'typeof require("./dist/src/more").parquetMetadata';
  expect((await node("--no-experimental-require-module", "-p", code)).output).toBe("function\n");
});

test.each([
  ['export type { Topic } from "@aws-sdk/client-sns";', "import @aws-sdk/client-sns, which users"],
  ['require("@aws-sdk/client-none");', "npm install --save-dev @aws-sdk/client-none"],
  ["export const = 1;", "provider/index.ts(1,14): error"],
])("%s fails the build", async (source, message) => {
  expect(await build({ "provider/index.ts": source })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});
