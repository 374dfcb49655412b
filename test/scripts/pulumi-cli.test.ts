import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cached } from "../../scripts/tools/cache";
import { findOnPath } from "../../scripts/tools/host";
import { PULUMI_BUILD } from "../../scripts/tools/pulumi-build";
// Under another name, or the real Pulumi would be installed for this suite.
import { pulumiFolder as findPulumi } from "../../scripts/tools/pulumi-cli";

const PLATFORM = `${process.platform}-${process.arch}`;
const PROGRAMS = ["curl", "tar", "gzip"].map((name) => [name, findOnPath(name)!]);
const PULUMI = "#!/bin/sh\necho released\n";

let home: string;
let archive: Buffer;
let requests: string[];
let answer: (reply: ServerResponse) => void;
let said: jest.SpyInstance;

const mirror = createServer((request, reply) => {
  requests.push(request.url!);
  answer(reply);
});

function putOnPath(name: string, script: string) {
  fs.writeFileSync(join(home, "bin", name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

function releaseOf(bytes: Buffer) {
  const sha256 = { [PLATFORM]: createHash("sha256").update(bytes).digest("hex") };
  return { version: "1.2.3", sha256 };
}

/** A Go that is new enough, and says so when it is asked to build. */
const GO = '[ "$1" = list ] || { echo "asked to $1"; exit 1; }';

beforeAll(() => once(mirror.listen(0, "127.0.0.1"), "listening"));
afterAll(() => void mirror.close());

// A machine with neither Pulumi nor Go, and a mirror that has the release.
beforeEach(() => {
  home = fs.mkdtempSync(join(tmpdir(), "tag-policy-test-"));
  for (const name of ["bin", "pulumi"]) fs.mkdirSync(join(home, name));
  for (const [name, path] of PROGRAMS) fs.symlinkSync(path, join(home, "bin", name));
  Object.assign(process.env, {
    PATH: join(home, "bin"),
    TAG_POLICY_TOOLS: join(home, "cache"),
    TAG_POLICY_INSTALL_PROXIES: "{}",
    TAG_POLICY_PULUMI_MIRROR: `http://127.0.0.1:${(mirror.address() as AddressInfo).port}`,
  });
  fs.writeFileSync(join(home, "pulumi", "pulumi"), PULUMI, { mode: 0o755 });
  archive = execFileSync("tar", ["-czf", "-", "pulumi"], { cwd: home, env: process.env });
  requests = [];
  answer = (reply) => reply.end(archive);
  said = jest.spyOn(process.stderr, "write").mockReturnValue(true);
});

afterEach(() => {
  said.mockRestore();
  mirror.closeAllConnections();
  fs.rmSync(home, { recursive: true });
});

test("a pulumi on PATH is used as it is", async () => {
  putOnPath("pulumi", "");
  expect(await findPulumi()).toBe(join(home, "bin"));
  expect(requests).toEqual([]);
});

test("the release is downloaded once, through a redirect, although Go could build it", async () => {
  putOnPath("go", GO);
  answer = (reply) =>
    requests.length === 1 ? reply.writeHead(302, { location: "/asset" }).end() : reply.end(archive);
  const folder = await findPulumi(releaseOf(archive));
  expect(execFileSync(join(folder, "pulumi"), { encoding: "utf8" })).toBe("released\n");
  expect(await findPulumi(releaseOf(archive))).toBe(folder);
  expect(requests).toEqual([`/v1.2.3/pulumi-v1.2.3-${PLATFORM}.tar.gz`, "/asset"]);
});

test("an archive that is not the pinned one is neither unpacked nor kept", async () => {
  await expect(findPulumi()).rejects.toThrow(/has the SHA-256 \w{64}, not \w{64}.\nPut pulumi on/);
  expect(fs.readdirSync(join(home, "cache"), { recursive: true })).toEqual([
    expect.stringMatching(/^pulumi-release-\w+$/),
  ]);
});

test("a server that never answers is given up on", async () => {
  answer = () => {};
  await expect(findPulumi()).rejects.toThrow(/could not be downloaded: .*last 5 seconds/);
});

test("Go builds it only once the download has failed, and the reason is told", async () => {
  putOnPath("go", GO);
  answer = (reply) => reply.writeHead(404).end();
  await expect(findPulumi()).rejects.toThrow("asked to build");
  expect(said.mock.calls.flat().join("")).toMatch(/not be downloaded: .*404\nBuilding Pulumi/);
});

test("one that Go has built is used without trying the download again", async () => {
  const built = await cached({ ...PULUMI_BUILD, install: async () => {} });
  expect(await findPulumi()).toBe(join(built, "bin"));
  expect(requests).toEqual([]);
});
