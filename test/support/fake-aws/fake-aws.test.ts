import { readFileSync } from "node:fs";
import { Agent } from "node:https";
import { CloudWatchLogs } from "@aws-sdk/client-cloudwatch-logs";
import { EC2, paginateDescribeInstances } from "@aws-sdk/client-ec2";
import { ElasticBeanstalk } from "@aws-sdk/client-elastic-beanstalk";
import { ResourceGroupsTaggingAPI } from "@aws-sdk/client-resource-groups-tagging-api";
import { S3 } from "@aws-sdk/client-s3";
import { S3Control } from "@aws-sdk/client-s3-control";
import { STS } from "@aws-sdk/client-sts";
import { startFakeAws, type FakeAws } from ".";

// The adapter table runs every kind against the fake. Here are the traps that other tests rely on
// it to spring: were one missing, those tests would pass without showing anything.

let aws: FakeAws;
beforeAll(async () => (aws = await startFakeAws()));
beforeEach(() => aws.reset());
afterAll(() => aws.close());

function client<Client>(Client: new (options: any) => Client, options = {}) {
  return new Client({ endpoint: aws.url, maxAttempts: 1, ...options });
}
const refusalOf = (call: Promise<unknown>) =>
  call.then(
    () => "accepted",
    (error) => (/hang up/.test(error.message) ? "hung up" : error.name),
  );
const allowing = (...Action: string[]) => ({
  Statement: [{ Effect: "Allow", Action, Resource: "*" }],
});
const addGroup = (id: string, tags = {}) => aws.add({ kind: "cloudwatch-groups", id, tags }).arn;
const ENV = [{ Key: "env", Value: "prd" }];

describe("EC2", () => {
  const addInstance = (id: string, more = {}) => aws.add({ kind: "ec2-instances", id, ...more });

  test("pages stay whole when a resource vanishes between them", async () => {
    for (let n = 0; n < 12; n++) addInstance(`i-${n}`);
    addInstance("i-elsewhere", { region: "eu-west-1" });
    const sizes = [];
    for await (const page of paginateDescribeInstances({ client: client(EC2) }, {})) {
      if (sizes.length === 0) aws.remove("ec2-instances", "i-0");
      sizes.push(page.Reservations?.length);
    }
    expect(sizes).toEqual([5, 5, 2]);
  });

  test("one vanished id fails the batch, and nothing is written", async () => {
    addInstance("i-1");
    await expect(
      client(EC2).createTags({ Resources: ["i-1", "i-2"], Tags: ENV }),
    ).rejects.toMatchObject({
      name: "InvalidInstanceID.NotFound",
      message: "The instance ID 'i-2' does not exist",
    });
    expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({});
  });

  test("DeleteTags heeds a value, and without tags wipes all but AWS's own", async () => {
    addInstance("i-1", { tags: { env: "dev", "aws:stack": "a" } });
    await client(EC2).deleteTags({ Resources: ["i-1"], Tags: ENV });
    expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({ env: "dev", "aws:stack": "a" });
    await client(EC2).deleteTags({ Resources: ["i-1"], Tags: [] });
    expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({ "aws:stack": "a" });
  });

  test("awkward tags survive a round trip", async () => {
    addInstance("i-1");
    const Tags = ["__proto__", "007", " <a>&amp;\"' ", "🏷\r\n"].map((Key) => ({ Key, Value: Key }));
    await client(EC2).createTags({ Resources: ["i-1"], Tags });
    const { Reservations } = await client(EC2).describeInstances({ InstanceIds: ["i-1"] });
    expect(Reservations?.[0]?.Instances?.[0]?.Tags).toEqual(Tags);
  });
});

describe("S3", () => {
  const Bucket = "logs";
  const put = (TagSet = ENV) => client(S3).putBucketTagging({ Bucket, Tagging: { TagSet } });

  test("a put replaces the set, but cannot drop AWS's own tags", async () => {
    aws.add({ kind: "s3-buckets", id: Bucket, tags: { team: "web", "aws:stack": "a" } });
    await expect(put()).rejects.toThrow("System tags cannot be removed");
    await put([...ENV, { Key: "aws:stack", Value: "a" }]);
    expect(aws.tagsOf("s3-buckets", Bucket)).toEqual({ env: "prd", "aws:stack": "a" });
  });

  test("an ABAC bucket takes only S3 Control's merge", async () => {
    const { arn } = aws.add({ kind: "s3-buckets", id: Bucket, tags: { team: "web" }, abac: true });
    await expect(put()).rejects.toThrow("attribute-based access control (ABAC)");
    const control = client(S3Control, { endpointProvider: () => ({ url: new URL(aws.url) }) });
    await control.tagResource({ AccountId: aws.accountId, ResourceArn: arn, Tags: ENV });
    expect(aws.tagsOf("s3-buckets", Bucket)).toEqual({ env: "prd", team: "web" });
  });

  test("a bucket answers only in its region", async () => {
    aws.add({ kind: "s3-buckets", id: Bucket, region: "eu-west-1" });
    const read = (region: string) => refusalOf(client(S3, { region }).getBucketTagging({ Bucket }));
    expect([await read("us-east-1"), await read("eu-west-1")]).toEqual([
      "PermanentRedirect",
      "NoSuchTagSet",
    ]);
    expect(await client(S3).getBucketLocation({ Bucket })).toMatchObject({
      LocationConstraint: "EU",
    });
  });

  test("objects are put conditionally, read and listed", async () => {
    aws.add({ kind: "s3-buckets", id: Bucket });
    const s3 = client(S3);
    const create = (Key: string) => s3.putObject({ Bucket, Key, Body: Key, IfNoneMatch: "*" });
    await Promise.all(["j/a/1", "j/a/2", "j/b c", "k"].map(create));
    expect(await refusalOf(create("k"))).toBe("PreconditionFailed");
    const { Body } = await s3.getObject({ Bucket, Key: "j/b c" });
    expect(await Body?.transformToString()).toBe("j/b c");
    expect(await s3.listObjectsV2({ Bucket, Prefix: "j/", Delimiter: "/" })).toMatchObject({
      CommonPrefixes: [{ Prefix: "j/a/" }],
      Contents: [{ Key: "j/b c" }],
    });
  });
});

test("Beanstalk is Updating after a write, and hides a denial behind empty lists", async () => {
  aws.reset({ beanstalkUpdateMs: Infinity });
  const { arn: ResourceArn } = aws.add({ kind: "elasticbeanstalk-environments", id: "web" });
  const beanstalk = client(ElasticBeanstalk);
  const write = () => beanstalk.updateTagsForResource({ ResourceArn, TagsToAdd: ENV });
  await write();
  await expect(write()).rejects.toThrow("Must be Ready");
  expect((await beanstalk.listTagsForResource({ ResourceArn })).ResourceTags).toHaveLength(4);
  aws.enforcePolicy(allowing());
  expect((await beanstalk.listTagsForResource({ ResourceArn })).ResourceTags).toEqual([]);
  expect((await beanstalk.describeEnvironments({})).Environments).toEqual([]);
});

describe("the index", () => {
  test("omits what was never tagged, and lags while frozen", async () => {
    const arns = [addGroup("never"), addGroup("tagged", { env: "dev" })];
    const read = async () =>
      (await client(ResourceGroupsTaggingAPI).getResources({ ResourceARNList: arns }))
        .ResourceTagMappingList;
    aws.freezeIndex();
    aws.setTags("cloudwatch-groups", "tagged", { env: "prd" });
    expect(await read()).toEqual([{ ResourceARN: arns[1], Tags: [{ Key: "env", Value: "dev" }] }]);
    aws.thawIndex();
    expect(await read()).toEqual([{ ResourceARN: arns[1], Tags: ENV }]);
  });

  test("reports failures inside a 200, a missing permission of the service too", async () => {
    const topic = aws.add({ kind: "indexed:sns", id: "alerts" }).arn;
    const [good, slow] = [addGroup("good"), addGroup("slow")];
    aws.enforcePolicy(allowing("tag:TagResources", "logs:Tag*"));
    aws.inject({ id: "slow", errorInside: "throttled" });
    const { FailedResourcesMap } = await client(ResourceGroupsTaggingAPI).tagResources({
      ResourceARNList: [topic, good, slow],
      Tags: { env: "prd" },
    });
    expect(FailedResourcesMap).toMatchObject({
      [topic]: { ErrorMessage: expect.stringContaining("sns:TagResource") },
      [slow]: { ErrorCode: "ThrottlingException" },
    });
    expect(aws.snapshot()).toEqual({ [topic]: {}, [good]: { env: "prd" }, [slow]: {} });
    expect([...aws.usedActions]).toEqual(["tag:TagResources", "logs:TagResource"]);
  });
});

test.each([
  ["cloudwatch-groups", {}, { env: "a,b" }, "InvalidParameterException"],
  ["cloudwatch-groups", {}, { env: "x".repeat(257) }, "InvalidParameterException"],
  ["cloudwatch-groups", {}, { env: "𝒳".repeat(256) }, undefined],
  ["ec2-instances", {}, { "a b": "a,b" }, undefined],
  ["ec2-instances", {}, { "AWS:x": "y" }, "InvalidParameterValue"],
  ["ec2-instances", { instanceMetadataTags: true }, { "a b": "c" }, "InvalidParameterValue"],
  [
    "ec2-instances",
    { tags: Array.from({ length: 50 }, (_, n) => [`k${n}`, ""] as const) },
    { a: "" },
    "TagLimitExceeded",
  ],
  ["rds-instances", {}, { env: "rds:x" }, "InvalidParameterValue"],
  ["rds-instances", { state: "modifying" }, { env: "x" }, "InvalidDBInstanceState"],
  ["elasticbeanstalk-environments", {}, { env: "" }, "InvalidParameterValue"],
  ["elasticbeanstalk-environments", {}, { Name: "x" }, "InvalidParameterValue"],
])("limits, row %#: %s", async (kind, fields, Tags, code) => {
  const { arn } = aws.add({ kind, id: "x", ...fields });
  const reply = await client(ResourceGroupsTaggingAPI).tagResources({
    ResourceARNList: [arn],
    Tags,
  });
  expect(reply.FailedResourcesMap?.[arn]?.ErrorCode).toBe(code);
});

test.each([
  [{ error: "denied" }, "AccessDeniedException", false],
  [{ error: { code: "Odd" } }, "Odd", false],
  [{ lose: "request" }, "hung up", false],
  [{ lose: "reply" }, "hung up", true],
] as const)("the fault %j gives %s, applied: %s", async (fault, name, applied) => {
  const resourceArn = addGroup("a");
  aws.inject({ action: "TagResource", id: "a", skip: 1, times: 1, ...fault });
  const tag = (key: string) =>
    refusalOf(client(CloudWatchLogs).tagResource({ resourceArn, tags: { [key]: "" } }));
  expect([await tag("a"), await tag("b"), await tag("c")]).toEqual(["accepted", name, "accepted"]);
  expect("b" in aws.tagsOf("cloudwatch-groups", "a")).toBe(applied);
  expect(aws.writes).toHaveLength(3);
});

test.each(["request", "reply", "body"] as const)("a hanging %s never completes", async (hang) => {
  aws.inject({ hang });
  const call = client(CloudWatchLogs).listLogGroups({}, { abortSignal: AbortSignal.timeout(200) });
  await expect(call).rejects.toThrow(/abort/i);
});

test("a rate lets its burst through, per region", async () => {
  aws.reset({ rates: { "logs:ListLogGroups": { perSecond: 0.001, burst: 2 } } });
  for (const region of ["us-east-1", "us-east-1", "us-east-1", "eu-west-1"]) {
    await refusalOf(client(CloudWatchLogs, { region }).listLogGroups({}));
  }
  expect(aws.calls.map((call) => call.error)).toEqual([
    undefined,
    undefined,
    "ThrottlingException",
    undefined,
  ]);
});

test("a role leads to its own account until its keys expire", async () => {
  const RoleArn = "arn:aws:iam::444455556666:role/tagger";
  aws.addRole(RoleArn, { externalId: "x" });
  addGroup("not-theirs");
  const assume = (ExternalId?: string) =>
    client(STS).assumeRole({ RoleArn, RoleSessionName: "test", ExternalId });
  expect(await refusalOf(assume())).toBe("AccessDenied");
  const { AccessKeyId: accessKeyId = "", SessionToken: sessionToken } =
    (await assume("x")).Credentials ?? {};
  const credentials = { accessKeyId, sessionToken, secretAccessKey: "any" };
  expect((await client(STS, { credentials }).getCallerIdentity()).Account).toBe("444455556666");
  const list = () => client(CloudWatchLogs, { credentials }).listLogGroups({});
  expect((await list()).logGroups).toEqual([]);
  aws.expireAccessKey(accessKeyId);
  expect(await refusalOf(list())).toBe("ExpiredTokenException");
});

test("it serves TLS, and an unknown action fails both the call and the close", async () => {
  const secure = await startFakeAws({ tls: true });
  const httpsAgent = new Agent({ ca: readFileSync(secure.caFile ?? "") });
  const sts = client(STS, { endpoint: secure.url, requestHandler: { httpsAgent } });
  const outcomes = [
    await refusalOf(sts.getCallerIdentity()),
    await refusalOf(sts.getSessionToken()),
  ];
  await expect(secure.close()).rejects.toThrow("does not know sts:GetSessionToken");
  expect(outcomes).toEqual(["accepted", expect.not.stringContaining("accepted")]);
});
