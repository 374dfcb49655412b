import { createContext } from "../../src/aws/calls/context";
import { Scope } from "../../src/aws/calls/scope";
import type { Service } from "../../src/aws/calls/service";
import { kindNamed } from "../../src/kinds";
import { outcomes, useAccount } from "../support/account";

const account = useAccount();
const settings = { retry: { maxBackoff: "2ms" } };
const BUCKETS = "s3-buckets";
const ABORTED = { code: "OperationAborted", status: 409 };

describe("a resource that another write holds", () => {
  test.each([
    [BUCKETS, ABORTED],
    ["autoscaling-groups", { code: "ResourceContention", status: 500 }],
    [
      "dynamodb-tables",
      {
        code: "LimitExceededException",
        message: "Subscriber limit exceeded: Table tags are being updated: r-000",
      },
    ],
  ])("is read and written again, and deferred only if it stays held: %s", async (kind, error) => {
    account.addMany(kind, 2);
    account.aws.inject({ id: "r-000", write: true, times: 4, error });
    account.aws.inject({ id: "r-001", write: true, error });
    expect(outcomes(await account.up({ settings }))).toEqual({
      "r-000 env": "written",
      "r-001 env": "deferred",
    });
  });

  test("keeps the value that the other write set", async () => {
    account.addMany(BUCKETS, 1);
    const rival = () => account.aws.setTags(BUCKETS, "r-000", { env: "prd" });
    account.aws.inject({ write: true, times: 1, error: ABORTED, before: rival });
    expect(outcomes(await account.up({ settings }))).toEqual({ "r-000 env": "skipped" });
    expect(account.aws.tagsOf(BUCKETS, "r-000")).toEqual({ env: "prd" });
  });

  test("is read once it is free", async () => {
    account.addMany(BUCKETS, 1);
    account.aws.inject({ action: "GetBucketTagging", times: 4, error: ABORTED });
    expect(outcomes(await account.up({ settings }))).toEqual({ "r-000 env": "written" });
  });
});

test("actions that share one quota wait in one queue", async () => {
  const aws = new Scope(await account.connect(), createContext());
  const sharedRate = { perSecond: 50, burst: 1 };
  const service: Service<any> = { ...kindNamed("rds-instances").service, sharedRate };
  const actions = ["DescribeDBInstances", "DescribeDBClusters", "DescribeDBSnapshots"];
  await aws.call(service, actions[0], {});
  const firstAt = performance.now();
  await Promise.all(
    actions.flatMap((action) => Array.from({ length: 10 }, () => aws.call(service, action, {}))),
  );
  // A queue for each action would take a third as long. A busy machine can only add to it.
  expect(performance.now() - firstAt).toBeGreaterThan(29 * 20 - 20);
});
