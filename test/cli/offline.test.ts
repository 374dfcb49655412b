import { readFileSync } from "node:fs";
import { join } from "node:path";
import { KIND_NAMES } from "../../src/kinds";
import { iamPolicy } from "../../src/run/iam-policy";
import type { FakeAws } from "../support/fake-aws";
import type { Workspace } from "../support/programs";
import { ROOT } from "../support/root";
import { useAccount } from "./account";

let aws: FakeAws;
let ws: Workspace;
useAccount((...started) => ([aws, ws] = started));

const check = (yaml: string) => {
  ws.write({ "mapping.yaml": yaml });
  return ws.tagPolicy(["check", "--config", "mapping.yaml"]);
};

describe("check", () => {
  test("passes the example mapping", async () => {
    const { code, stdout } = await check(readFileSync(join(ROOT, "examples/mapping.yaml"), "utf8"));
    expect(code).toBe(0);
    expect(stdout).toMatch(/^mapping.yaml: no problems; (\d+) of \1 examples passed\n$/);
  });

  test("lists every problem of an invalid mapping with its place", async () => {
    const { code, stderr } = await check("exlude: []\nremove: ['*prod*']\n");
    expect(code).toBe(1);
    expect(stderr).toMatch(/mapping.yaml:1:1.*exclude[^]*mapping.yaml:2:10/);
  });

  test("fails on an example that does not hold", async () => {
    const { code, stdout } = await check(`\
defaults: { env: unknown }
examples:
  - { kind: s3-buckets, expected: { env: unknown } }
  - { kind: s3-buckets, name: a bucket, expected: { env: prd } }
`);
    expect(code).toBe(1);
    expect(stdout).toBe(`\
mapping.yaml:4:5: error: examples[1]: the example "a bucket" expects env to be "prd", but it is "unknown" (defaults.env)

mapping.yaml: 1 error; 1 of 2 examples passed
`);
  });

  test("points out a rule that never wins and a value that sanity does not know", async () => {
    const { code, stdout } = await check(`\
keys:
  - { pattern: ".*", destination: { name: env, value: qa } }
  - { pattern: "a.*", destination: { name: env, value: prd } }
sanity: { tag_name: env, remap: { prd: [] } }
`);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^mapping.yaml:2:\d+: warning: keys\[0].*qa/m);
    expect(stdout).toMatch(/^mapping.yaml:3:\d+: warning: keys\[1].*never/m);
  });

  test("points out what AWS would refuse, and fails if every kind would", async () => {
    const { code, stdout } = await check("defaults:\n  team: R&D\n  aws:env: prd\n");
    expect(code).toBe(1);
    expect(stdout).toMatch(/^mapping.yaml:2:\d+: warning: .*&/m);
    expect(stdout).toMatch(/^mapping.yaml:3:\d+: error: .*reserved/m);
  });
});

test("kinds lists each kind with its key elements, as text or as a JSON array", async () => {
  const { stdout } = await ws.tagPolicy(["kinds"]);
  expect(stdout).toMatch(/^redshift-clusters +yes +ClusterIdentifier, DBName, MasterUsername$/m);
  const kinds = JSON.parse((await ws.tagPolicy(["kinds", "--format", "json"])).stdout);
  expect(kinds.map(({ name }) => name).sort()).toEqual([...KIND_NAMES].sort());
  expect(kinds.filter((kind) => kind.default)).toHaveLength(9);
  expect(kinds).toContainEqual(
    expect.objectContaining({ name: "ec2-instances", keyElements: ["KeyName"] }),
  );
});

test.each([
  ["", { access: "read" }],
  ["--kinds ebs-volumes --inherit", { kinds: ["ebs-volumes"], access: "read", inherit: true }],
  [
    "--kinds sqs-queues --access write --journal s3://journals/tags",
    { kinds: ["sqs-queues"], access: "write", journal: "s3://journals/tags" },
  ],
])("iam-policy %s prints the policy document", async (flags, options) => {
  const { stdout } = await ws.shell(`tag-policy iam-policy ${flags}`);
  expect(JSON.parse(stdout)).toEqual(iamPolicy(options));
});

test("both programs print the package's version", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect((await ws.tagPolicy(["--version"])).stdout).toBe(`${version}\n`);
  expect((await ws.awsRetagger(["-version"])).stdout).toBe(`${version}\n`);
});

test.each([
  [[], "Usage: tag-policy"],
  [["plna"], "Did you mean plan?"],
  [["check", "--confg", "a.json"], "Did you mean --config?"],
  [["check", "mapping.yaml"], "too many arguments"],
])("tag-policy %j exits 1, never the 2 of pending changes", async (args, message) => {
  expect(await ws.tagPolicy(args)).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

describe("the libraries of AWS and Pulumi", () => {
  async function loadedBy(line: string) {
    ws.write({
      "list-modules.js": `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`,
    });
    const env = { NODE_OPTIONS: "--require ./list-modules.js" };
    const { code, stderr } = await ws.shell(`tag-policy ${line}`, env);
    return {
      code,
      loaded: [...new Set(stderr.match(/@(aws-sdk|pulumi)\/[\w-]+|dist\/clients\/[\w-]+/g))],
    };
  }

  test.each([
    "--help",
    "apply --help",
    "check",
    "kinds",
    "iam-policy",
    "explain --kind s3-buckets --key a-prod",
  ])("are not loaded by %s", async (line) => {
    expect(await loadedBy(line)).toEqual({ code: 0, loaded: [] });
    expect(aws.calls).toEqual([]);
  });

  test("are loaded only for the kinds in use, and never Pulumi's", async () => {
    ws.write({ "adds.json": { defaults: { owner: "ada" } } });
    const { loaded } = await loadedBy("plan --config adds.json --kinds ec2-instances");
    const clients = loaded.filter((name) => /\/client[-s]/.test(name)).sort();
    const further = ["backup", "dlm", "sts"].map((name) => `dist/clients/${name}`);
    expect(clients).toEqual(["@aws-sdk/client-ec2", ...further]);
    expect(loaded).not.toContain("@pulumi/pulumi");
  });
});

describe("the help and the manual", () => {
  const manual = (page: string) => readFileSync(join(ROOT, "docs", page), "utf8");
  const unnamed = (flags: string[], text: string) =>
    flags.filter((flag) => !new RegExp(`\`${flag}[\` ]`).test(text));

  test("every command has examples, and docs/commands.md names it and its flags", async () => {
    const { stdout: overview } = await ws.tagPolicy(["--help"]);
    const commands = overview.match(/(?<=^ {2})(?!help|tag-policy)[a-z][\w-]+/gm);
    expect(overview).toContain("Examples:");
    expect(commands).toHaveLength(13);
    for (const command of commands) {
      const { stdout } = await ws.tagPolicy(["help", command]);
      expect(stdout).toContain(`Examples:\n  tag-policy ${command}`);
      expect(manual("commands.md")).toContain(`\n## ${command}\n`);
      const flags = stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
      expect(unnamed(flags, manual("commands.md"))).toEqual([]);
    }
  });

  test("docs/switching.md names every flag of awsRetagger", async () => {
    const { code, stdout } = await ws.awsRetagger(["-h"]);
    const flags = stdout.match(/(?<=^ {2})-[\w-]+/gm);
    expect({ code, flags: flags.length }).toEqual({ code: 0, flags: 15 });
    expect(unnamed(flags, manual("switching.md"))).toEqual([]);
  });
});
