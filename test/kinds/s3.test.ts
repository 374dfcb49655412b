import { kindNamed } from "../../src/kinds";
import { loopbackEnv, useEnv } from "../support/environment";
import type { FakeAws, ResourceInput } from "../support/fake-aws/types";
import { startMoto } from "../support/moto";
import { motoSeeder } from "../support/moto-seed";
import {
  inScope,
  list,
  NEEDS_ENV,
  NOTHING_TO_DO,
  notWritten,
  outcomesOf,
  policy,
  useFake,
} from "./harness";

const kind = "s3-buckets";
const NOT_OFFERED = { code: "MethodNotAllowed", status: 405 };

let aws: FakeAws;
useFake((started) => (aws = started));

const addBucket = (id: string, fields: Partial<ResourceInput> = {}) =>
  aws.add({ kind, id, ...fields });
const writes = () => aws.writes.map(({ action, ids }) => `${action} ${ids}`).sort();
const denyS3Control = (id?: string) => aws.inject({ service: "s3control", id, error: "denied" });

/** The first put fails unapplied, just as someone else sets these tags. */
function rivalDuringFirstPut(tags: Record<string, string>) {
  denyS3Control();
  aws.inject({
    action: "PutBucketTagging",
    times: 1,
    error: "internal",
    before: () => aws.setTags(kind, "logs", tags),
  });
}

describe("through S3 Control", () => {
  test("an ABAC bucket is tagged, in its own region", async () => {
    addBucket("guarded", { abac: true, region: "eu-west-1", tags: { team: "web" } });
    addBucket("elsewhere");

    await policy(kind, NEEDS_ENV, { regions: ["eu-west-1"] }).up();

    expect(aws.tagsOf(kind, "guarded")).toEqual({ team: "web", env: "unknown" });
    expect(aws.writes).toMatchObject([{ service: "s3control", region: "eu-west-1" }]);
  });

  test("a custom endpoint may be a host name", async () => {
    addBucket("logs");
    useEnv(loopbackEnv(aws.url.replace("127.0.0.1", "localhost")));

    await policy(kind).up();

    expect(writes()).toEqual(["TagResource logs"]);
  });

  test("it is not asked when only S3 has a custom endpoint", async () => {
    const bucket = addBucket("logs");

    // The scope only claims that S3 Control has no endpoint, so a mistake still ends on loopback.
    await inScope((scope) =>
      kindNamed(kind).tag(
        Object.assign(scope, { hasCustomEndpoint: ({ endpointId }) => endpointId === "S3" }),
        [bucket],
        new Map([["env", "prd"]]),
      ),
    );

    expect(writes()).toEqual(["PutBucketTagging logs"]);
  });

  test("a tag that it refuses is not put instead", async () => {
    addBucket("logs");
    aws.inject({ service: "s3control", error: { code: "InvalidTag" } });

    expect(outcomesOf(await policy(kind).up())).toEqual({ logs: "failed" });
    expect(writes()).toEqual(["TagResource logs"]);
  });
});

describe("by read, merge and put", () => {
  test("a denial for one bucket keeps its other tags, and S3 Control for the rest", async () => {
    const tags = { "aws:cloudformation:stack-name": "base", team: "web" };
    addBucket("denied", { tags });
    denyS3Control("denied");
    const [denied, guarded] = [aws.get(kind, "denied"), addBucket("guarded", { abac: true })];

    await inScope((scope) =>
      kindNamed(kind).tag(scope, [{ ...denied }, { ...guarded }], new Map([["env", "prd"]])),
    );

    expect(aws.tagsOf(kind, "denied")).toEqual({ ...tags, env: "prd" });
    expect(writes()).toEqual([
      "PutBucketTagging denied",
      "TagResource denied",
      "TagResource guarded",
    ]);
  });

  test("one notice names the permission", async () => {
    for (const id of ["one", "two"]) addBucket(id);
    denyS3Control();

    const { notices } = await policy(kind).up();

    expect(notices).toEqual([expect.stringContaining("s3:TagResource is denied")]);
  });

  test("an endpoint without S3 Control is asked once", async () => {
    const buckets = ["one", "two"].map((id) => ({ ...addBucket(id) }));
    aws.inject({ service: "s3control", error: NOT_OFFERED });

    await inScope((scope) => kindNamed(kind).tag(scope, buckets, new Map([["env", "prd"]])));

    expect(writes()).toEqual(["PutBucketTagging one", "PutBucketTagging two", "TagResource one"]);
  });

  test("a plain S3 endpoint that takes S3 Control's path for a bucket loses no write", async () => {
    addBucket("logs");
    aws.inject({ service: "s3control", error: { code: "NoSuchBucket", status: 404 } });

    expect(outcomesOf(await policy(kind).up())).toEqual({ logs: "written" });
    expect(aws.tagsOf(kind, "logs")).toEqual({ env: "unknown" });
  });

  test.each([
    ["an ABAC bucket", { abac: true }, { service: "s3control" }],
    ["a role that may do neither", {}, { write: true }],
  ] as const)("%s fails naming S3 Control's permission", async (_, fields, denied) => {
    addBucket("logs", fields);
    aws.inject({ ...denied, error: "denied" });

    expect((await policy(kind).up()).results).toMatchObject([
      { outcome: "failed", reason: expect.stringContaining("s3:TagResource") },
    ]);
  });

  test("the last tag goes with DeleteBucketTagging", async () => {
    addBucket("logs", { tags: { tmp: "x" } });
    denyS3Control();

    await policy(kind, { remove: ["tmp"] }).up();

    expect(aws.tagsOf(kind, "logs")).toEqual({});
    expect(writes()).toContain("DeleteBucketTagging logs");
  });

  test("a retried delete spares a tag added meanwhile", async () => {
    addBucket("logs", { tags: { tmp: "x" } });
    denyS3Control();
    aws.inject({
      action: "DeleteBucketTagging",
      times: 1,
      error: "internal",
      before: () => aws.setTags(kind, "logs", { rival: "kept" }),
    });

    await policy(kind, { remove: ["tmp"] }).up();

    expect(aws.tagsOf(kind, "logs")).toEqual({ rival: "kept" });
  });

  test("a retried put keeps a tag added meanwhile", async () => {
    addBucket("logs");
    rivalDuringFirstPut({ rival: "kept" });

    expect(outcomesOf(await policy(kind).up())).toEqual({ logs: "written" });
    expect(aws.tagsOf(kind, "logs")).toEqual({ rival: "kept", env: "unknown" });
  });

  test("a retried put does not overwrite the same key set meanwhile", async () => {
    addBucket("logs");
    rivalDuringFirstPut({ env: "prd" });

    expect(outcomesOf(await policy(kind).up())).toEqual({ logs: "skipped" });
    expect(aws.tagsOf(kind, "logs")).toEqual({ env: "prd" });
  });

  test("a bucket filled up meanwhile is not put again", async () => {
    addBucket("logs");
    rivalDuringFirstPut(
      Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`k${index}`, "x"])),
    );

    expect(outcomesOf(await policy(kind).up())).toEqual({ logs: "unknown" });
    expect(aws.callsTo({ action: "PutBucketTagging" })).toHaveLength(1);
  });

  test("a put whose reply was lost counts as written", async () => {
    addBucket("logs");
    denyS3Control();
    aws.inject({ action: "PutBucketTagging", times: 1, lose: "reply" });

    expect(outcomesOf(await policy(kind).up())).toEqual({ logs: "written" });
  });

  test("a failed read just before the put leaves the tags alone", async () => {
    addBucket("logs", { tags: { team: "web" } });
    aws.inject({
      service: "s3control",
      error: "denied",
      before: () => aws.inject({ action: "GetBucketTagging", error: "denied" }),
    });

    const { results } = await policy(kind).up();

    expect(results).toMatchObject([{ reason: expect.stringContaining("s3:GetBucketTagging") }]);
    expect(writes()).toEqual(["TagResource logs"]);
  });

  test("two policies at once keep each other's tags", async () => {
    addBucket("logs");
    denyS3Control();
    aws.inject({ action: "PutBucketTagging", latencyMs: 150 });
    const policies = [policy(kind), policy(kind, { defaults: { team: "none" } })];
    const plans = await Promise.all(policies.map(({ plan }) => plan()));

    await Promise.all(policies.map(({ apply }, index) => apply(plans[index])));

    expect(aws.tagsOf(kind, "logs")).toEqual({ env: "unknown", team: "none" });
  });
});

test("where the list has no regions, a bucket that cannot be located is unread", async () => {
  for (const id of ["dublin", "hidden", "vanishes"]) addBucket(id, { region: "eu-west-1" });
  aws.inject({ action: "ListBuckets", before: ({ input }) => delete input["max-buckets"] });
  aws.inject({ action: "GetBucketLocation", id: "hidden", error: "denied" });
  aws.inject({
    action: "GetBucketLocation",
    id: "vanishes",
    before: () => aws.remove(kind, "vanishes"),
  });

  expect(await policy(kind, NEEDS_ENV, { regions: ["eu-west-1"] }).plan()).toMatchObject({
    resources: [{ id: "dublin", region: "eu-west-1" }],
    unread: [{ id: "hidden", reason: expect.stringContaining("s3:GetBucketLocation") }],
  });
});

test("on moto, whose list has no regions, each bucket is located and written", async () => {
  const moto = await startMoto();
  const seeder = motoSeeder(moto.url);
  useEnv(loopbackEnv(moto.url));
  try {
    const regions = {
      "with.dots.example": "us-east-1",
      dublin: "eu-west-1",
      tokyo: "ap-northeast-1",
    };
    const buckets = [];
    for (const [name, region] of Object.entries(regions))
      buckets.push(await seeder.add({ kind, name, region, tags: { team: "web" } }));
    expect(Object.fromEntries((await list(kind)).map(({ id, region }) => [id, region]))).toEqual(
      regions,
    );

    const { up, plan } = policy(kind, NEEDS_ENV, { regions: Object.values(regions) });
    expect(notWritten(await up())).toEqual([]);

    for (const bucket of buckets)
      expect(await bucket.tags()).toEqual({ team: "web", env: "unknown" });
    expect(await plan()).toMatchObject(NOTHING_TO_DO);
  } finally {
    seeder.close();
    await moto.close();
  }
});

test("a put keeps a tag that was just written, even if the read before it lags", async () => {
  addBucket("lagging", { tags: { Stage: "prd", keep: "me" } });
  denyS3Control();
  const showEnv = (env?: string) => aws.setTags(kind, "lagging", { env });
  aws.inject({
    action: "GetBucketTagging",
    when: () => aws.callsTo({ action: "PutBucketTagging" }).length > 0,
    before: () => showEnv(undefined),
    after: () => showEnv("prd"),
  });

  await policy(kind, { copy_tags: [{ sources: ["stage"], destination: "env", move: true }] }).up();

  expect(aws.tagsOf(kind, "lagging")).toEqual({ env: "prd", keep: "me" });
});
