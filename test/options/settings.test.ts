import { existsSync } from "node:fs";
import { join } from "node:path";
import { envTags, MAPPING, MENDED, UNTOUCHED, useAccount } from "../cli/account";

let aws, ws;
useAccount((...started) => ([aws, ws] = started));

const SETTINGS = { kinds: ["ec2-instances"], max_resources: 1, journal: "undo-records" };
const CONFIG = ["--config", "policy/mapping.json"];

beforeEach(() => {
  aws.add({ kind: "s3-buckets", id: "shop-prod" });
  ws.write({ "policy/mapping.json": { ...MAPPING, settings: SETTINGS } });
});

test("the commands share the mapping's scope, cap and journal, and a flag wins", async () => {
  const capped = await ws.tagPolicy(["plan", ...CONFIG, "--out", "plan.json"]);
  expect(capped).toMatchObject({ code: 1, stderr: expect.stringContaining("allows 1") });
  expect(JSON.parse(ws.read("plan.json")).kinds).toEqual(["ec2-instances"]);
  expect((await ws.tagPolicy(["apply", "plan.json", "--yes"])).stderr).toContain("allows 1");

  const applied = await ws.tagPolicy(["apply", "plan.json", "--yes", "--max-resources", "2"]);
  expect([applied.code, envTags(aws)]).toEqual([0, MENDED]);
  expect(existsSync(join(ws.dir, "policy", "undo-records", aws.accountId))).toBe(true);
  const undone = await ws.tagPolicy(["undo", "--yes", ...CONFIG]);
  expect([undone.code, envTags(aws)]).toEqual([0, UNTOUCHED]);

  const { stdout } = await ws.tagPolicy(["iam-policy", ...CONFIG]);
  expect(stdout).toContain("ec2:DescribeInstances");
  expect(stdout).not.toContain("s3:");
});

test("awsRetagger goes by its own flags", async () => {
  const { code } = await ws.awsRetagger([...CONFIG, "-ec2-instances", "-s3-buckets"]);
  expect([code, envTags(aws)]).toEqual([0, MENDED]);
  expect(aws.tagsOf("s3-buckets", "shop-prod")).toEqual({ env: "prd" });
  expect(existsSync(join(ws.dir, "policy", "undo-records"))).toBe(false);
});

test.each([
  [{ aws: { profile: "other" } }, /settings.*aws/],
  [{ kinds: ["ec2-instance"] }, /Did you mean "ec2-instances"/],
  [{ max_resources: "few" }, /Give a whole number/],
])("check refuses the settings %j", async (settings, reason) => {
  ws.write({ "config.json": { settings } });
  expect(await ws.tagPolicy(["check"])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(reason),
  });
});
