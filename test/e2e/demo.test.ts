import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { motoPython, pulumiFolder } from "../../scripts/tools";
import { findOnPath } from "../../scripts/tools/host";
import { DEFAULT_KINDS } from "../../src/kinds";
import { ROOT } from "../support/root";
import { start, succeeded } from "../support/run";

jest.setTimeout(5 * 60_000);

const DOLLAR_LINE = /team: \d+% of \$13,300 allocated now, \d+% after this plan/;

let scratch: string;
let trapped: number;
const trap = createServer((socket) => {
  trapped++;
  socket.destroy();
});

beforeAll(async () => {
  await Promise.all([pulumiFolder(), motoPython(), once(trap.listen(0, "127.0.0.1"), "listening")]);
});
afterAll(() => void trap.close());
beforeEach(() => {
  trapped = 0;
  scratch = mkdtempSync(join(tmpdir(), "tag-policy-test-"));
  mkdirSync(join(scratch, "tmp"));
});
afterEach(() => rmSync(scratch, { recursive: true, force: true }));

/** Starts the demo as someone whose every setting leads to their own account and backend. */
function startDemo(settings = {}) {
  const url = `http://127.0.0.1:${(trap.address() as AddressInfo).port}`;
  const config = join(scratch, "aws-config");
  writeFileSync(config, `[profile production]\nregion = eu-west-1\nendpoint_url = ${url}\n`);
  const urls = [
    ...["", "_S3", "_STS", "_EC2"].map((service) => `AWS_ENDPOINT_URL${service}`),
    ...["AWS_CONTAINER_CREDENTIALS_FULL_URI", "AWS_EC2_METADATA_SERVICE_ENDPOINT"],
    ...["PULUMI_BACKEND_URL", "PULUMI_API", "HTTP_PROXY", "https_proxy"],
  ];
  const env = {
    ...process.env,
    ...Object.fromEntries(urls.map((name) => [name, url])),
    AWS_PROFILE: "production",
    AWS_CONFIG_FILE: config,
    AWS_REGION: "eu-west-1",
    PULUMI_STACK: "production",
    PULUMI_HOME: join(scratch, "pulumi-home"),
    GITHUB_STEP_SUMMARY: join(scratch, "summary"),
    TMPDIR: join(scratch, "tmp"),
    npm_config_update_notifier: "false",
    ...settings,
  };
  return start("npm", ["run", "demo"], { cwd: ROOT, env, detached: true });
}

function expectNothingLeft() {
  expect(trapped).toBe(0);
  expect(readdirSync(scratch).sort()).toEqual(["aws-config", "tmp"]);
  expect(readdirSync(join(scratch, "tmp")).filter((name) => name.startsWith("tag-policy"))).toEqual(
    [],
  );
  expect(readdirSync(ROOT)).not.toContain("Pulumi.demo.yaml");
}

test("the demo previews all nine kinds, applies, and ends with an empty preview", async () => {
  const result = await startDemo().finished;
  succeeded(result);
  const [, preview, up, again] = result.stdout.split(/^== pulumi /m);
  for (const kind of DEFAULT_KINDS) expect(preview).toContain(`${kind} `);
  expect(preview).toContain('~ env = "PROD" -> "prd"');
  expect(preview).toMatch(DOLLAR_LINE);
  expect(up).toMatch(/\d+ changes written to \d+ resources/);
  expect(again).toContain("no changes");
  expect(result.stdout).not.toMatch(/were not checked|not offered here/);
  expectNothingLeft();
});

test("Ctrl-C stops the demo, and it cleans up", async () => {
  const { child, finished } = startDemo();
  let signalled = false;
  child.stdout!.on("data", (text: string) => {
    if (signalled || !text.includes("Previewing update")) return;
    signalled = process.kill(-child.pid!, "SIGINT");
  });
  const result = await finished;
  expect(result.code).not.toBe(0);
  expect(result.stderr).toContain("Stopped.");
  expect(result.stdout).not.toContain("== pulumi up");
  expectNothingLeft();
});

test("while Pulumi downloads, the demo shows a plan, and Ctrl-C stops the download too", async () => {
  const mirror = createServer((socket) => {
    socket.on("error", () => {}).resume();
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    const sending = setInterval(() => socket.write(Buffer.alloc(50_000)), 200);
    socket.on("close", () => clearInterval(sending));
  });
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  const downloading = once(mirror, "connection");

  // A machine that has moto, but neither Pulumi nor Go.
  const machine = join(scratch, "tmp", "machine");
  mkdirSync(machine);
  const programs = ["node", "npm", "sh", "curl"].map((name) => findOnPath(name)!);
  for (const path of [...programs, join(await motoPython(), "..", "..")]) {
    symlinkSync(path, join(machine, basename(path)));
  }
  const { child, finished } = startDemo({
    PATH: machine,
    TAG_POLICY_TOOLS: machine,
    TAG_POLICY_PULUMI_MIRROR: `http://127.0.0.1:${(mirror.address() as AddressInfo).port}`,
  });
  child.stdout!.on("data", (text: string) => {
    if (!text.includes("== Waiting for Pulumi")) return;
    void downloading.then(() => process.kill(-child.pid!, "SIGINT"));
  });
  const { stdout, stderr } = await finished;
  // Only once curl has hung up.
  await once(mirror.close(), "close");

  const [, plan] = stdout.split(/^== tag-policy plan/m);
  for (const kind of DEFAULT_KINDS) expect(plan).toContain(`${kind} `);
  expect(plan).toContain('~ env = "PROD" -> "prd"');
  expect(plan).toMatch(DOLLAR_LINE);
  expect(stderr).toMatch(/downloading Pulumi.*Stopped\./s);
  expect(stderr).not.toContain("could not be downloaded");
  expectNothingLeft();
});
