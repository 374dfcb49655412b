import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fill, JOB, MAPPING, type Account } from "../../bench/account";
import { connect } from "../../src/aws/identity/connect";
import { runApply } from "../../src/run/apply";
import { runPlan } from "../../src/run/plan";
import { loopbackEnv, useEnv } from "../support/environment";
import { startFakeAws, type FakeAws } from "../support/fake-aws";
import { mappingOf } from "../support/mappings";

// The call counts of docs/performance.md. Most of the time goes in waiting for the pacers, which
// are per account, so each test has an account of its own and all run at once.

const SLOW = 180_000;
const mapping = mappingOf(MAPPING);
const journal = mkdtempSync(join(tmpdir(), "call-counts-"));
let aws: FakeAws;

beforeAll(async () => {
  aws = await startFakeAws({ pageSize: Infinity });
  useEnv(loopbackEnv(aws.url));
});
afterAll(async () => {
  rmSync(journal, { recursive: true });
  await aws.close();
});

/** Fills an account, plans and applies, and gives the calls of each step by action. */
async function retag(account: string, shape: Account, trustIndex = false) {
  aws.addAccessKey(account, { account });
  const lacking = fill(aws, { ...shape, account });
  // On a slow machine a read would go stale and be repeated, which is not what is counted here.
  const connection = await connect({
    keys: { accessKeyId: account, secretAccessKey: "testing" },
    bounds: { freshness: 2 * SLOW },
  });
  try {
    const { plan, readings } = await runPlan(connection, { mapping, trustIndex });
    const planning = aws.callCounts({ account });
    const planned = new Set(aws.calls);
    expect(plan.resources.map(({ arn }) => arn).sort()).toEqual(
      lacking.map(({ arn }) => arn).sort(),
    );
    await runApply(connection, plan, { journal, readings, trustIndex });
    expect(lacking.filter(({ tags }) => tags.get(JOB.key) !== JOB.value)).toEqual([]);
    return { planning, applying: aws.callCounts({ account, when: (call) => !planned.has(call) }) };
  } finally {
    connection.close();
  }
}

const ONE_OF_EACH_LIST = {
  "sts:GetCallerIdentity": 1,
  "cloudfront:ListDistributions": 1,
  "ec2:DescribeInstances": 1,
  "elasticbeanstalk:DescribeEnvironments": 1,
  "es:ListDomainNames": 1,
  "logs:ListLogGroups": 1,
  "rds:DescribeDBClusters": 1,
  "rds:DescribeDBInstances": 1,
  "redshift:DescribeClusters": 1,
  "s3:ListBuckets": 1,
};

const total = (...counts: Record<string, number>[]) =>
  counts.flatMap((count) => Object.values(count)).reduce((sum, calls) => sum + calls);

test.concurrent(
  "10,000 resources with 1% drift",
  async () => {
    const { planning, applying } = await retag("100000000001", { size: 10_000, state: "drifted" });
    expect(planning).toEqual({
      "backup:ListBackupPlans": 1,
      "dlm:GetLifecyclePolicies": 1,
      ...ONE_OF_EACH_LIST,
      "cloudfront:ListDistributions": 2,
      "ec2:DescribeInstances": 3,
      "es:DescribeElasticsearchDomains": 34,
      "logs:ListLogGroups": 5,
      "rds:DescribeDBClusters": 2,
      "rds:DescribeDBInstances": 2,
      "redshift:DescribeClusters": 2,
      "tagging:GetResources": 66,
      // The sample: ten of a kind's candidates, or all if there are fewer.
      "cloudfront:ListTagsForResource": 2,
      "elasticbeanstalk:ListTagsForResource": 1,
      "es:ListTags": 2,
      "logs:ListTagsForResource": 10,
      "s3:GetBucketTagging": 10,
    });
    expect(applying).toEqual({
      // What the plan has just read directly is not read again.
      "ec2:DescribeInstances": 1,
      "logs:ListTagsForResource": 40,
      "rds:ListTagsForResource": 3,
      "redshift:DescribeTags": 2,
      "cloudfront:TagResource": 2,
      "ec2:CreateTags": 1,
      "elasticbeanstalk:UpdateTagsForResource": 1,
      "es:AddTags": 2,
      "logs:TagResource": 50,
      "rds:AddTagsToResource": 3,
      "redshift:CreateTags": 2,
      "s3control:TagResource": 10,
    });
    expect(total(planning)).toBeLessThanOrEqual(200);
    expect(total(planning, applying)).toBeLessThanOrEqual(350);
  },
  SLOW,
);

test.concurrent(
  "1,000 untagged resources with trustIndex",
  async () => {
    const { planning, applying } = await retag(
      "100000000002",
      { size: 1000, state: "untagged" },
      true,
    );
    expect(planning).toEqual({
      "backup:ListBackupPlans": 1,
      "dlm:GetLifecyclePolicies": 1,
      ...ONE_OF_EACH_LIST,
      "es:DescribeElasticsearchDomains": 4,
      "tagging:GetResources": 9,
      "cloudfront:ListTagsForResource": 10,
      "elasticbeanstalk:ListTagsForResource": 10,
      "es:ListTags": 10,
      "logs:ListTagsForResource": 10,
      "s3:GetBucketTagging": 10,
    });
    expect(applying).toEqual({
      "tagging:GetResources": 9,
      "tagging:TagResources": 33,
      // Kinds whose lists hold their tags do not go through the index.
      "ec2:DescribeInstances": 2,
      "ec2:DescribeTags": 2,
      "ec2:CreateTags": 2,
      "rds:ListTagsForResource": 34,
      "rds:AddTagsToResource": 34,
      "redshift:DescribeTags": 16,
      "redshift:CreateTags": 16,
    });
    expect(total(planning, applying)).toBeLessThanOrEqual(250);
  },
  SLOW,
);

test.concurrent(
  "by default, each untagged log group and bucket is read directly just once",
  async () => {
    const account = "100000000003";
    await retag(account, { size: 120, state: "untagged" });
    const reads = aws.callsTo({
      account,
      service: ["logs", "s3"],
      action: ["ListTagsForResource", "GetBucketTagging"],
    });
    const groupsAndBuckets = 60 + 12;
    expect(reads).toHaveLength(groupsAndBuckets);
    expect(new Set(reads.flatMap(({ ids }) => ids)).size).toBe(groupsAndBuckets);
  },
  SLOW,
);
