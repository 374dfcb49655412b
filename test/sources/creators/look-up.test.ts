import { findCreators } from "../../../src/sources/creators";
import { parseRecord } from "../../../src/sources/creators/record";
import { useAccount } from "../../support/account";
import { recordCall } from "../../support/fake-aws/services/cloudtrail";
import { ago, callRecord, DAY, MINUTE, runInstances, user } from "../../support/trail";

const account = useAccount();

const event = (service: string, name: string, path: string, more = {}) => ({
  source: `${service}.amazonaws.com`,
  name,
  path,
  ...more,
});
const EVENTS = {
  instance: [
    event("ec2", "RunInstances", "responseElements.instancesSet.items[].instanceId"),
    event("ec2", "CreateFleet", "responseElements.ids[]"),
  ],
  eks: [event("eks", "CreateCluster", "requestParameters.name")],
  redshift: [event("redshift", "CreateCluster", "requestParameters.name")],
  queue: [event("sqs", "CreateQueue", "responseElements.queueUrl", { repeatable: true })],
  zone: [event("route53", "CreateHostedZone", "requestParameters.name")],
};

function resource(kind: string, id: string, createdAt?: string, region = "us-east-1") {
  return { kind, id, region, createdAt, arn: `arn:aws:${kind}:${region}:1:${id}`, keyElements: [] };
}

async function find(resources, options = {}, control = {}) {
  const found = await findCreators(
    await account.connect(),
    resources,
    { isPerson: () => false, kindNamed: (name) => ({ createEvents: EVENTS[name] }), ...options },
    control,
  );
  return resources.map(({ arn }) => found.get(arn));
}

const lookUps = () => account.aws.callsTo({ action: "LookupEvents" });
const by = (name: string, age: number) => ({ userIdentity: user(name), eventTime: ago(age) });
const launch = (id: string, more = {}) => recordCall(account.aws, runInstances([id], more));
const create = (service: string, name: string, more = {}) => {
  const record = callRecord(service, "CreateCluster", { requestParameters: { name }, ...more });
  recordCall(account.aws, record);
};
const UNKNOWN = { unknown: expect.any(String) };

test("1,000 instances, each launched alone, take at most 40 calls, within the rate", async () => {
  account.aws.reset({ pageSize: Infinity, rates: "published" });
  const instances = Array.from({ length: 1000 }, (_, n) => {
    const age = (n + 1) * 120 * MINUTE;
    launch(`i-${n}`, by(`user-${n}`, age));
    return resource("instance", `i-${n}`, ago(age));
  });
  expect(await find(instances)).toEqual(instances.map((_, n) => ({ name: `user-${n}` })));
  expect(lookUps().length).toBeLessThanOrEqual(40);
  // Were it not paced, the fake would throttle most calls.
  expect(lookUps().filter(({ throttled }) => throttled).length).toBeLessThan(5);
});

test("no call is made for none, for the too old, for a kind without events, or for a known call", async () => {
  expect(await find([])).toEqual([]);
  const resources = [
    resource("instance", "i-old", ago(91 * DAY)),
    resource("other", "x"),
    resource("instance", "i-new", ago(0)),
  ];
  expect(await find(resources, { createRecords: [parseRecord(runInstances(["i-new"]))] })).toEqual([
    { unknown: expect.stringContaining("90 days") },
    { unknown: expect.stringContaining("its kind") },
    { name: "ada" },
  ]);
  expect(lookUps()).toEqual([]);
});

test("a call at hand counts at any time for an id that AWS made, but not for a reused name", async () => {
  const stale = by("ada", 2 * DAY);
  const createRecords = [
    runInstances(["i-1"], stale),
    callRecord("redshift", "CreateCluster", { requestParameters: { name: "dw" }, ...stale }),
  ].map(parseRecord);
  create("redshift", "dw", by("bo", DAY));
  const resources = [resource("instance", "i-1", ago(DAY)), resource("redshift", "dw", ago(DAY))];
  expect(await find(resources, { createRecords })).toEqual([{ name: "ada" }, { name: "bo" }]);
});

test("it leaps over the events between two creations", async () => {
  for (let n = 0; n < 100; n++) launch(`i-gone-${n}`, by("scaling", 2 * DAY + n * 600 * MINUTE));
  launch("i-1", by("ada", DAY));
  launch("i-2", by("bo", 80 * DAY));
  expect(
    await find([resource("instance", "i-1", ago(DAY)), resource("instance", "i-2", ago(80 * DAY))]),
  ).toEqual([{ name: "ada" }, { name: "bo" }]);
  expect(lookUps()).toHaveLength(3);
});

test("of a reused name it takes the right call, and no failed one or other service's", async () => {
  create("redshift", "DW", by("first", 3 * DAY + 90 * MINUTE));
  create("redshift", "DW", by("second", 3 * DAY + 10 * MINUTE));
  create("redshift", "dw", { ...by("failed", 3 * DAY), errorCode: "ClusterAlreadyExists" });
  create("redshift", "renamed", by("namesake", 9 * DAY));
  create("eks", "dw", by("earlier", 9 * DAY));
  create("eks", "dw", by("latest", 3 * DAY));
  create("eks", "Web", by("other-case", DAY));
  expect(
    await find([
      resource("redshift", "dw", ago(3 * DAY)),
      resource("redshift", "renamed", ago(DAY)),
      resource("eks", "dw"),
      resource("eks", "web"),
    ]),
  ).toEqual([{ name: "second" }, UNKNOWN, { name: "latest" }, UNKNOWN]);
});

test("a call that succeeds on what exists names a creator only at the creation time", async () => {
  for (const [queue, caller, days] of [
    ["lone", "app", 1],
    ["undated", "app", 1],
    ["dated", "ada", 5],
    ["dated", "app", 1],
  ] as const) {
    const responseElements = { queueUrl: `https://sqs.us-east-1.amazonaws.com/1/${queue}` };
    const more = { responseElements, ...by(caller, days * DAY) };
    recordCall(account.aws, callRecord("sqs", "CreateQueue", more));
  }
  expect(
    await find([
      resource("queue", "lone", ago(DAY + MINUTE)),
      resource("queue", "undated"),
      resource("queue", "dated", ago(5 * DAY)),
    ]),
  ).toEqual([UNKNOWN, UNKNOWN, { name: "ada" }]);
});

test("each region has its own history, and us-east-1 that of global resources", async () => {
  create("eks", "web", { awsRegion: "eu-west-1" });
  const more = { requestParameters: { name: "z" }, ...by("bo", DAY) };
  recordCall(account.aws, callRecord("route53", "CreateHostedZone", more));
  expect(
    await find([
      resource("eks", "web", undefined, "eu-west-1"),
      resource("eks", "web"),
      resource("zone", "z", undefined, "global"),
    ]),
  ).toEqual([{ name: "ada" }, UNKNOWN, { name: "bo" }]);
});

test("a launch whose response was cut off is found by the resources that it mentions", async () => {
  const record = runInstances([], { responseElements: { omitted: true }, ...by("ada", DAY) });
  recordCall(account.aws, record, ["ami-1", "i-1"]);
  expect(await find([resource("instance", "i-1", ago(DAY))])).toEqual([{ name: "ada" }]);
});

describe("it is a problem, and never nobody,", () => {
  test("if the event may be on its way", async () => {
    expect(
      await find([resource("instance", "i-1", ago(MINUTE)), resource("instance", "i-2", ago(DAY))]),
    ).toEqual([{ problem: expect.stringContaining("yet"), isLate: true }, UNKNOWN]);
  });

  test("if the look-up is denied, in that region alone", async () => {
    create("eks", "web");
    account.aws.inject({ action: "LookupEvents", region: "eu-west-1", error: "denied" });
    expect(
      await find([resource("eks", "web"), resource("eks", "web", undefined, "eu-west-1")]),
    ).toEqual([{ name: "ada" }, { problem: expect.stringContaining("cloudtrail:LookupEvents") }]);
  });

  test("past the limit on pages, for those that were not reached", async () => {
    for (let n = 1; n <= 20; n++) create("eks", `c-${n}`, by("ada", n * DAY));
    expect(await find([resource("eks", "c-1"), resource("eks", "c-20")], { mostPages: 2 })).toEqual(
      [{ name: "ada" }, { problem: expect.stringContaining("at most 2 pages") }],
    );
    expect(lookUps()).toHaveLength(2);
  });
});

test("a cancelled search fails the run", async () => {
  const control = { signal: AbortSignal.abort() };
  await expect(find([resource("eks", "web")], {}, control)).rejects.toMatchObject({
    code: "stopped",
  });
});
