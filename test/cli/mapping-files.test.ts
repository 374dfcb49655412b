import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FakeAws } from "../support/fake-aws";
import type { Workspace } from "../support/programs";
import { EC2, useAccount } from "./account";

let aws: FakeAws;
let ws: Workspace;
useAccount((...started) => ([aws, ws] = started));

const EXPECTED = { env: "dev", site: "Zürich", code: "00000122", release: "1.10", public: "no" };
const YAML =
  "defaults:\r\n  site: Zürich\r\n  code: 00000122\r\n  release: 1.10\r\n  public: no\r\n";
const JSONC = `// ours\n{"defaults": {"site": "Zürich", "code": "00000122", "release": 1.10, "public": "no",},}`;

test.each([
  ["YAML in UTF-16", "m.yaml", Buffer.from(`\ufeff${YAML}`, "utf16le")],
  ["JSON with comments and a byte-order mark", "m.json", Buffer.from(`\ufeff${JSONC}`)],
])("tag-policy writes the values of %s as they were typed", async (_, name, bytes) => {
  writeFileSync(join(ws.dir, name), bytes);
  const { code, stderr } = await ws.tagPolicy(["apply", "--yes", "--config", name, ...EC2]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.not.stringMatching(/warning/) });
  expect(aws.tagsOf("ec2-instances", "i-3")).toEqual(EXPECTED);
});

test("awsRetagger reads Windows-1252, and its warning is a JSON line like the others", async () => {
  writeFileSync(join(ws.dir, "m.json"), Buffer.from(JSONC, "latin1"));
  const flags = ["-config", "m.json", "--log-format=json", "-s3-buckets=F"];
  const { code, output } = await ws.awsRetagger(flags, { EC2_INSTANCES: "t", S3_BUCKETS: "TRUE" });
  const records = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(code).toBe(0);
  expect(JSON.stringify(records.filter(({ level }) => level.startsWith("warn")))).toMatch(
    /Windows-1252/,
  );
  expect(aws.tagsOf("ec2-instances", "i-3")).toEqual(EXPECTED);
  expect(aws.callsTo({ service: "s3" })).toEqual([]);
});

test("a file past the limits is refused before any call", async () => {
  ws.write({ "config.json": `${"[".repeat(5000)}${"]".repeat(5000)}` });
  const { code, stderr } = await ws.tagPolicy(["plan"]);
  expect({ code, calls: aws.calls }).toEqual({ code: 1, calls: [] });
  expect(stderr).toMatch(/config\.json:1:\d+.*32 levels/);
});
