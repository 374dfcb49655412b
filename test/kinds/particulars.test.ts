/** Where a kind must follow something that AWS's models, manuals or recorded replies show. */
import { kindNamed } from "../../src/kinds";
import { eventRules } from "../../src/lambda/event-rules";
import { iamPolicy } from "../../src/run/iam-policy";
import type { FakeAws } from "../support/fake-aws";
import { addSample } from "../support/fake-aws/derived/samples";
import { list, NEEDS_ENV, policy, useFake } from "./harness";

let aws: FakeAws;
useFake((started) => (aws = started));

test.each([
  ["glue-databases", "read", ["glue:GetDatabase"]],
  ["connect-instances", "read", ["ds:DescribeDirectories"]],
  ["keyspaces-tables", "read", ["cassandra:SelectMultiRegionResource"]],
  [
    "keyspaces-tables",
    "write",
    ["cassandra:TagMultiRegionResource", "cassandra:UnTagMultiRegionResource"],
  ],
  ["directories", "write", ["ec2:CreateTags", "ec2:DeleteTags"]],
] as const)("%s alone gets, to %s, %j", (kind, access, actions) => {
  expect(iamPolicy({ kinds: [kind], access }).Statement.flatMap(({ Action }) => Action)).toEqual(
    expect.arrayContaining([...actions]),
  );
});

test("each s3:// place of state files is allowed by its prefix", () => {
  const iac = { terraform: ["states", "s3://a/prod/"], pulumi: ["s3://b"] };

  expect(iamPolicy({ access: "read", mapping: { iac } }).Statement.slice(2)).toMatchObject([
    { Sid: "ListStates", Condition: { StringLike: { "s3:prefix": ["prod/*"] } } },
    { Sid: "ReadStates", Resource: "arn:*:s3:::a/prod/*" },
    { Sid: "ListStates2", Resource: "arn:*:s3:::b" },
    { Sid: "ReadStates2", Resource: "arn:*:s3:::b/*" },
  ]);
});

test("N2 certificates are listed too", async () => {
  addSample(aws, "acm-certificates", "usual");
  addSample(aws, "acm-certificates", "n2", { extra: { RootHierarchyType: "N2_AMAZON_MANAGED" } });

  expect(await list("acm-certificates")).toMatchObject([{ id: "usual" }, { id: "n2" }]);
});

test("only the last 90 days of training jobs are paged through", async () => {
  await list("sagemaker-training-jobs");

  const [{ input }] = aws.callsTo({ action: "ListTrainingJobs" });
  expect((Date.now() - input.CreationTimeAfter * 1000) / 86_400_000).toBeCloseTo(90);
});

test("Glue databases that only the index shows draw a note on Lake Formation", async () => {
  const { plan } = policy("glue-databases");
  expect((await plan()).notices).toEqual([]);
  addSample(aws, "glue-databases", "sales", {
    tags: { team: "a" },
    extra: { CatalogId: "999988887777" },
  });

  expect((await plan()).notices).toEqual([expect.stringContaining("Lake Formation")]);
});

test("a parameter whose listing has no ARN gets the one that AWS gives it", async () => {
  for (const id of ["/a/b", "c"])
    aws.add({ kind: "ssm-parameters", id, extra: { ARN: undefined } });

  const resources = (await list("ssm-parameters")).map(({ arn }) => arn.split(":")[5]);
  expect(resources).toEqual(["parameter/a/b", "parameter/c"]);
});

test.each([
  ["apigateway-v2-apis", { extra: { apiGatewayManaged: true } }, "API Gateway"],
  ["eventbridge-buses", { extra: { ManagedBy: "states.amazonaws.com" } }, "states.amazonaws.com"],
  [
    "network-firewalls",
    { arn: "arn:aws:network-firewall:us-east-1:111122223333:igw-firewall/a" },
    "Network Security Manager",
  ],
])("%s with %j is left to its manager", async (kind, fields, manager) => {
  addSample(aws, kind, "a", fields);

  expect(await policy(kind).plan()).toMatchObject({
    resources: [],
    notices: [expect.stringContaining(`1 of ${kind} (${manager})`)],
  });
});

test.each(["rds-instances", "rds-clusters", "redshift-clusters"])(
  "%s that are being deleted are not planned",
  async (kind) => {
    aws.add({ kind, id: "going", state: "deleting" });

    expect(await policy(kind).plan()).toMatchObject({ scanned: 0, skipped: [] });
  },
);

test.each([
  ["rds-instances", "TagList"],
  ["redshift-clusters", "Tags"],
  ["efs-file-systems", "Tags"],
])("%s listed without the member %s are read directly", async (kind, member) => {
  addSample(aws, kind, "old", { tags: { env: "prd" }, extra: { [member]: undefined } });

  expect(await policy(kind).plan()).toMatchObject({ scanned: 1, resources: [], unread: [] });
});

test.each([
  ["amplify-apps", "Cost Center", "a", false],
  ["documentdb-elastic-clusters", "Cost Center", "a", false],
  ["guardduty-detectors", "Cost Center", "a", false],
  ["synthetics-canaries", "équipe", "a", false],
  ["synthetics-canaries", "cost-center:2", "Cost Center", true],
  ["appsync-apis", "a@b", "a", false],
  ["appsync-apis", "Cost Center", "a@b", true],
  ["datasync-tasks", "a@b", "a", false],
  ["datasync-tasks", "a", "", false],
])("%s takes %j=%j: %s", (kind, key, value, isTaken) => {
  expect(kindNamed(kind).limits.refusal(key, value) === undefined).toBe(isTaken);
});

test.each([
  ["cognito-user-pools", { TagResource: { perSecond: 5 } }],
  ["dax-clusters", { ListTags: { perSecond: 10 }, TagResource: { perSecond: 5 } }],
])("%s is paced at its published rates", (kind, rates) => {
  expect(kindNamed(kind).service.rates).toMatchObject(rates);
});

test.each([
  ...["glacier-vaults", "backup-vaults", "ecs-clusters", "opensearch-ingestion-pipelines"],
  ...["appstream-fleets", "route53-resolver-endpoints"],
])("too many tags on %s fail at once, and are not taken for throttling", async (kind) => {
  addSample(aws, kind, "full");
  const fault = aws.inject({ write: true, error: { code: "LimitExceededException" } });

  expect((await policy(kind).up()).results).toMatchObject([{ outcome: "failed" }]);
  expect(fault.hits).toBeLessThanOrEqual(2);
});

test("the rule for accelerators is in the region that records them", () => {
  const rules = eventRules({ kinds: ["global-accelerators"], regions: ["eu-west-1"] });

  expect(rules.map(({ region }) => region)).toEqual(["us-west-2"]);
});

test("a list that an exclude entry covers is not called", async () => {
  aws.add({ kind: "ec2-instances", id: "i-1" });
  aws.inject({ region: "eu-west-1", action: "DescribeInstances", error: "denied" });
  const mapping = { ...NEEDS_ENV, exclude: [{ kinds: ["ec2-instances"], regions: ["eu-west-1"] }] };

  const plan = await policy("ec2-instances", mapping, { regions: "all" }).plan();

  expect(plan).toMatchObject({ resources: [{ id: "i-1" }], unread: [] });
  expect(aws.callsTo({ action: "DescribeInstances", region: "eu-west-1" })).toEqual([]);
});

test("the keys that a policy is held to are those that a run changes", async () => {
  const mapping = {
    copy_tags: [{ sources: "environment|stage", destination: "env", move: true }],
    sanity: [{ tag_name: "tier", remap: { gold: "g.*" } }],
    defaults: { team: "unknown" },
    remove: ["tmp"],
  };
  const tags = { Environment: "prd", STAGE: "prd", tier: "G", Tmp: "x", Name: "web" };
  aws.add({ kind: "ec2-instances", id: "i-1", tags });
  const { Statement } = iamPolicy({ access: "write", mapping, onlyManagedKeys: true });

  const { results } = await policy("ec2-instances", mapping).up();

  const { Condition } = Statement.find(({ Sid }) => Sid === "WriteTags")!;
  expect(Condition!["ForAllValues:StringEqualsIgnoreCase"]["aws:TagKeys"]).toEqual(
    results.map(({ change }) => change.key.toLowerCase()).sort(),
  );
});
