import { chmodSync, readdirSync, rmSync } from "node:fs";
import type { FakeAws } from "../support/fake-aws";
import type { Workspace } from "../support/programs";
import { envTags, MAPPING, MENDED, UNTOUCHED, useAccount } from "./account";

let aws: FakeAws;
let ws: Workspace;
useAccount((...started) => ([aws, ws] = started));

/** The IAM actions behind the calls that VEVO's awsRetagger made, by kind. */
const ORIGINAL_ACTIONS = {
  "cloudfront-distributions": "cloudfront: ListDistributions ListTagsForResource TagResource",
  "cloudwatch-groups": "logs: DescribeLogGroups ListTagsLogGroup TagLogGroup",
  "ec2-instances": "ec2: DescribeInstances CreateTags",
  "elasticbeanstalk-environments":
    "elasticbeanstalk: DescribeEnvironments ListTagsForResource AddTags",
  elasticsearch: "es: ListDomainNames DescribeElasticsearchDomain ListTags AddTags",
  "rds-clusters": "rds: DescribeDBClusters ListTagsForResource AddTagsToResource",
  "rds-instances": "rds: DescribeDBInstances ListTagsForResource AddTagsToResource",
  "redshift-clusters": "redshift: DescribeClusters DescribeTags CreateTags",
  "s3-buckets": "s3: ListAllMyBuckets GetBucketLocation GetBucketTagging PutBucketTagging",
};

/** Parses both streams as one, as a job's `2>&1` would join them. */
async function retag(flags: string[] = [], env = {}) {
  const settings = { LOG_FORMAT: "json", EC2_INSTANCES: "true", ...env };
  const { code, output } = await ws.awsRetagger(flags, settings);
  const records = output
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const logged = (level: string) => records.filter((record) => record.level === level);
  return { code, records, logged };
}

test("it applies at once, only the kinds switched on, only in the configured region", async () => {
  aws.add({ kind: "ec2-instances", id: "i-9", keyName: "db-prod", region: "eu-west-1" });
  aws.add({ kind: "s3-buckets", id: "far-prod", region: "eu-west-1" });
  aws.add({ kind: "rds-clusters", id: "db-prod" });
  const { code, stdout, stderr } = await ws.awsRetagger(["-ec2-instances", "--s3-buckets=1"]);
  expect({ code, stderr, tags: envTags(aws) }).toEqual({ code: 0, stderr: "", tags: MENDED });
  expect(aws.writes.flatMap(({ ids }) => ids).sort()).toEqual(["i-1", "i-2"]);
  expect(stdout).toMatch(/^(time="\d{4}-\S+Z" level=info msg=".*" app=awsRetagger.*\n)+$/);
  expect(stdout).toContain(
    'msg="Set tag on resource" app=awsRetagger kind=ec2-instances old_value=Production ' +
      'resource=i-2 rule="sanity[0]" tag_name=env tag_value=prd\n',
  );
});

test("with no switch it does nothing, and says so", async () => {
  const { code, logged } = await retag(["-ec2-instances=false"]);
  expect({ code, calls: aws.calls }).toEqual({ code: 0, calls: [] });
  expect(logged("warning")).toMatchObject([{ msg: expect.stringContaining("Nothing to do") }]);
});

test("with no switch it needs no mapping, but checks one that it is given", async () => {
  rmSync(`${ws.dir}/config.json`);
  expect((await retag(["-ec2-instances=false"])).code).toBe(0);
  expect((await retag(["-ec2-instances=false", "-config", "missing.json"])).code).toBe(1);
});

test("a bad flag exits 2 with the usage", async () => {
  const { code, stdout, stderr } = await ws.awsRetagger(["-ec2-instances", "-dryrun"]);
  expect({ code, stdout, calls: aws.calls }).toEqual({ code: 2, stdout: "", calls: [] });
  expect(stderr).toMatch(/^flag provided but not defined: -dryrun\nUsage of awsRetagger:/);
});

test("-dry-run logs the changes and writes nothing", async () => {
  const { code, records } = await retag(["-dry-run"]);
  expect([code, aws.writes, readdirSync(ws.dir)]).toEqual([0, [], ["config.json"]]);
  expect(records.filter(({ msg }) => msg === "Would set tag on resource")).toMatchObject([
    { resource: "i-1", tag_name: "env", tag_value: "prd" },
    { resource: "i-2", tag_name: "env", tag_value: "prd" },
  ]);
});

describe("the log", () => {
  const AWKWARD = 'qa"\nlevel=error\u2028\x1b[2J';
  beforeEach(() => {
    aws.add({ kind: "ec2-instances", id: "i-4", tags: { environment: AWKWARD } });
  });

  test("in JSON has awsRetagger's fields and messages, and each value exactly", async () => {
    const { arn } = aws.add({ kind: "rds-clusters", id: "db-prod" });
    const { records } = await retag(["-log-level", "debug", "-rds-clusters"]);
    for (const { time, level, msg, app } of records) {
      expect([Date.parse(time) > 0, typeof level, typeof msg, app]).toEqual([
        true,
        "string",
        "string",
        "awsRetagger",
      ]);
    }
    for (const expected of [
      { level: "info", msg: "Sanity check failed", resource: "i-4", tag_value: AWKWARD },
      { level: "debug", msg: "Prepare to set tag on resource", resource: arn, tag_name: "env" },
      { level: "debug", msg: expect.stringContaining("CreateTags") },
    ]) {
      expect(records).toContainEqual(expect.objectContaining(expected));
    }
  });

  test("in text keeps each record on its line", async () => {
    const { stdout } = await ws.awsRetagger(["-ec2-instances"]);
    expect(stdout).toMatch(/^(time=.*\n)+$/);
    expect(stdout).toContain(String.raw`tag_value="qa\"\nlevel=error\u2028\u001b[2J"`);
  });

  test("leaves out what is below its level", async () => {
    expect(await retag(["-log-level=warn"])).toMatchObject({ code: 0, records: [] });
  });
});

test("the IAM role that ran the original is enough for all nine kinds", async () => {
  const kinds = Object.keys(ORIGINAL_ACTIONS);
  const Action = Object.values(ORIGINAL_ACTIONS).flatMap((line) => {
    const [prefix, ...names] = line.split(" ");
    return names.map((name) => prefix + name);
  });
  aws.enforcePolicy({ Statement: [{ Effect: "Allow", Action, Resource: "*" }] });
  for (const kind of kinds)
    aws.add({ kind, id: "shop", tags: { Environment: "Prod", owner: "me" } });

  // Enough of one kind for the scan to try the tagging index.
  for (let n = 0; n < 11; n++) aws.add({ kind: "s3-buckets", id: `logs-${n}` });

  const { code, logged } = await retag(kinds.map((kind) => `-${kind}`));
  expect([code, logged("error")]).toEqual([0, []]);
  expect(logged("info").filter(({ msg }) => msg.includes("tag:GetResources"))).toHaveLength(1);
  expect(logged("warning").filter(({ msg }) => msg.includes("s3:TagResource"))).toHaveLength(1);
  for (const kind of kinds) {
    expect(aws.tagsOf(kind, "shop")).toMatchObject({
      Environment: "Prod",
      owner: "me",
      env: "prd",
    });
  }
});

test("a folder that it cannot write to draws one warning, and does not stop it", async () => {
  // Root may write whatever the mode says, so a file stands where the journal would go as well.
  ws.write({ ".tag-policy": "" });
  chmodSync(ws.dir, 0o555);
  const { code, logged } = await retag([], { HOME: ws.dir, TMPDIR: ws.dir });
  chmodSync(ws.dir, 0o755);
  expect({ code, tags: envTags(aws) }).toEqual({ code: 0, tags: MENDED });
  expect(logged("warning")).toMatchObject([{ msg: expect.stringMatching(/journal/i) }]);
});

test("its last record holds the totals and a command that undoes the run", async () => {
  const summary = (await retag(["-journal", "records"])).records.at(-1);
  expect(summary).toMatchObject({
    msg: "Account 111122223333: 2 changes written to 2 resources",
    calls: aws.calls.length,
    undo: expect.stringContaining(`${ws.dir}/records`),
  });
  await ws.shell(`${summary.undo} --yes`);
  expect(envTags(aws)).toEqual(UNTOUCHED);
});

test.each([
  ["write", { write: true }, "Failed to set tag on resource"],
  ["read", { action: /Tagging|Tags/ }, "Failed to get tags"],
])("a refused %s is named, the rest is finished, and it exits 1", async (_, calls, msg) => {
  aws.add({ kind: "s3-buckets", id: "logs-prod" });
  aws.inject({ ...calls, id: "logs-prod", error: "denied" });
  const { code, logged } = await retag(["-s3-buckets"]);
  expect({ code, tags: envTags(aws) }).toEqual({ code: 1, tags: MENDED });
  expect(logged("error")).toMatchObject([
    { msg, resource: "logs-prod", error: expect.stringContaining("s3:") },
  ]);
});

test("an unknown field in the mapping only warns", async () => {
  ws.write({ "config.json": { ...MAPPING, owner: "platform" } });
  const { code, logged } = await retag();
  expect({ code, tags: envTags(aws) }).toEqual({ code: 0, tags: MENDED });
  expect(logged("warning")).toMatchObject([{ msg: expect.stringContaining("owner") }]);
});

test.each([
  [{ CONFIG: "missing.json" }, "Unable to read config file", "missing.json"],
  [{ CONFIG: "broken.json" }, "Unable to load config file", "broken.json:1:"],
  [{ AWS_REGION: undefined }, "Unable to retag", "region"],
])("%j is one fatal record", async (env, msg, error) => {
  ws.write({ "broken.json": '{"keys": [' });
  expect(await retag([], env)).toMatchObject({
    code: 1,
    records: [{ level: "fatal", msg, error: expect.stringContaining(error) }],
  });
});
