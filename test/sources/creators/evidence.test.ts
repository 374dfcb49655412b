import { createHandler } from "../../../src/lambda";
import { apiCall, batch, tagChange } from "../../lambda/events";
import { pending, useAccount } from "../../support/account";
import { recordCall } from "../../support/fake-aws/services/cloudtrail";
import { ago, callRecord, DAY, MINUTE, user } from "../../support/trail";

const account = useAccount();
const mapping = {
  creator: { tag: "by" },
  lookup: [
    {
      by: { Region: "region" },
      fill: { by: "Team" },
      rows: [{ Region: "us-east-1", Team: "fallback" }],
    },
  ],
};
const FALLBACK = ["x by=fallback"];

const seconds = (age: number) => Math.floor((Date.now() - age) / 1000);
const arnOf = (service: string, name: string) =>
  `arn:aws:${service}:us-east-1:111122223333:${name}`;

/** For each kind: its create call for the resource `x`, and how AWS shows the resource's age. */
const KINDS = {
  "s3-buckets": {
    call: ["s3", "CreateBucket", { requestParameters: { bucketName: "x" } }],
    aged: (age: number) => ({ CreationDate: ago(age) }),
  },
  "sqs-queues": {
    call: ["sqs", "CreateQueue", { responseElements: { queueUrl: "https://sqs/1/x" } }],
    aged: (age: number) => ({ CreatedTimestamp: `${seconds(age)}` }),
  },
  "cloudwatch-groups": {
    call: ["logs", "CreateLogGroup", { requestParameters: { logGroupName: "x" } }],
    aged: (age: number) => ({ creationTime: Date.now() - age }),
  },
  "kinesis-streams": {
    call: ["kinesis", "CreateStream", { requestParameters: { streamName: "x" } }],
    aged: (age: number) => ({ StreamCreationTimestamp: seconds(age) }),
  },
  "ssm-parameters": {
    call: ["ssm", "PutParameter", { requestParameters: { name: "x" } }],
    aged: (age: number) => ({ Version: 1, LastModifiedDate: ago(age) }),
  },
  "sns-topics": {
    call: ["sns", "CreateTopic", { responseElements: { topicArn: arnOf("sns", "x") } }],
  },
  "eventbridge-rules": {
    call: ["events", "PutRule", { responseElements: { ruleArn: arnOf("events", "rule/bus/x") } }],
  },
};

const add = (kind: string, age: number) =>
  account.aws.add({ kind, id: "x", extra: KINDS[kind].aged?.(age) });

function called(kind: string, caller: string, age: number, more = {}) {
  const [service, name, fields] = KINDS[kind].call;
  const by = { userIdentity: user(caller), eventTime: ago(age) };
  const record = callRecord(service, name, { ...fields, ...by, ...more });
  recordCall(account.aws, record);
  return record;
}

const planned = async (kind: string, options = {}) =>
  pending(await account.plan({ mapping, kinds: [kind], ...options }));

/** Gives the messages that are handed back. */
async function handle(kind: string, event: unknown) {
  if (!account.aws.resources().some(({ id }) => id === "journals"))
    account.aws.add({ kind: "s3-buckets", id: "journals" });
  const quiet = jest.spyOn(process.stdout, "write").mockReturnValue(true);
  const handler = createHandler({ mapping, kinds: [kind], journal: "s3://journals" });
  const result = await handler(batch({ event })).finally(() => quiet.mockRestore());
  return result.batchItemFailures;
}

test.each(["s3-buckets", "sqs-queues", "cloudwatch-groups", "kinesis-streams", "ssm-parameters"])(
  "%s: a new resource waits for its own create event, whoever once had its name",
  async (kind) => {
    add(kind, 2 * MINUTE);
    expect(await planned(kind)).toEqual([]);
    called(kind, "namesake", 60 * MINUTE);
    expect(await planned(kind)).toEqual([]);
    called(kind, "ada", 2 * MINUTE);
    expect(await planned(kind)).toEqual(["x by=ada"]);
  },
);

test("a new bucket whose tag event comes first gets its creator from the create event", async () => {
  const { arn } = add("s3-buckets", 2 * MINUTE);
  await handle("s3-buckets", tagChange(arn));
  expect(account.aws.tagsOf("s3-buckets", "x")).toEqual({});
  await handle("s3-buckets", apiCall(called("s3-buckets", "ada", 2 * MINUTE)));
  expect(account.aws.tagsOf("s3-buckets", "x")).toEqual({ by: "ada" });
});

test.each([
  ["sqs-queues", 200 * DAY, "fallback"],
  ["sqs-queues", 2 * MINUTE, "ada"],
  ["s3-buckets", 3 * DAY, "ada"],
  ["sns-topics", 200 * DAY, "fallback"],
])("%s: the handler does not credit a repeated call (%i ms later)", async (kind, age, by) => {
  add(kind, age);
  called(kind, "ada", age);
  expect(await handle(kind, apiCall(called(kind, "app", 0)))).toEqual([]);
  expect(account.aws.tagsOf(kind, "x")).toEqual({ by });
});

test("the handler credits the call that did create a queue, without a search", async () => {
  add("sqs-queues", 3 * MINUTE);
  await handle("sqs-queues", apiCall(called("sqs-queues", "ada", 3 * MINUTE)));
  expect(account.aws.tagsOf("sqs-queues", "x")).toEqual({ by: "ada" });
  expect(account.aws.callsTo({ action: "LookupEvents" })).toEqual([]);
});

test("without any evidence, a lone caller is not credited, and no search is made", async () => {
  account.aws.add({ kind: "eventbridge-buses", id: "bus" });
  account.aws.add({ kind: "eventbridge-rules", id: "bus/x" });
  called("eventbridge-rules", "app", DAY);
  expect(await planned("eventbridge-rules")).toEqual(["bus/x by=fallback"]);
  expect(account.aws.callsTo({ action: "LookupEvents" })).toEqual([]);
});

test("a parameter's creator is who wrote its first version", async () => {
  const kind = "ssm-parameters";
  account.aws.add({ kind, id: "x", extra: { Version: 2, LastModifiedDate: ago(DAY) } });
  called(kind, "editor", DAY, { responseElements: { version: 2 } });
  called(kind, "cut-off", DAY);
  expect(await planned(kind)).toEqual(FALLBACK);
  called(kind, "ada", 9 * DAY, { responseElements: { version: 1 } });
  expect(await planned(kind)).toEqual(["x by=ada"]);
});

test("a bucket that was just changed keeps its creator, as seen from any region", async () => {
  const extra = { CreationDate: ago(3 * DAY), changedAt: ago(MINUTE) };
  account.aws.add({ kind: "s3-buckets", id: "x", region: "eu-west-1", extra });
  called("s3-buckets", "ada", 3 * DAY, { awsRegion: "eu-west-1" });
  expect(await planned("s3-buckets", { settings: { region: "eu-west-1" } })).toEqual(["x by=ada"]);
});

test("a hosted zone's creator is found, although its id has a prefix", async () => {
  account.aws.add({ kind: "route53-zones", id: "Z1" });
  const responseElements = { hostedZone: { id: "/hostedzone/Z1" } };
  recordCall(account.aws, callRecord("route53", "CreateHostedZone", { responseElements }));
  expect(await planned("route53-zones")).toEqual(["Z1 by=ada"]);
});

test.each([
  ["sqs-queues", "GetQueueAttributes", "denied", []],
  ["cloudwatch-groups", "DescribeLogGroups", "denied", ["x by=ada"]],
  ["cloudwatch-groups", "DescribeLogGroups", { code: "InvalidParameterException" }, []],
] as const)("%s: if %s fails (%j), nothing is guessed", async (kind, action, error, changes) => {
  add(kind, DAY);
  called(kind, "ada", DAY);
  account.aws.inject({ action, error });
  const plan = await account.plan({ mapping, kinds: [kind] });
  expect(pending(plan)).toEqual(changes);
  expect(plan.unread).toMatchObject(
    changes.length > 0 ? [] : [{ reason: expect.stringContaining(action) }],
  );
});
