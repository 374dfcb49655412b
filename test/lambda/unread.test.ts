import { createHandler } from "../../src/lambda";
import { NEEDS_ENV, useAccount } from "../support/account";
import { batch, SCHEDULED, tagChange } from "./events";

const account = useAccount();
let lines: Record<string, any>[];

beforeEach(() => {
  lines = [];
  account.aws.add({ kind: "s3-buckets", id: "journals" });
  jest
    .spyOn(process.stdout, "write")
    .mockImplementation((text) => !!lines.push(JSON.parse(`${text}`)));
});
afterEach(() => jest.restoreAllMocks());

async function handedBack(events: Record<string, unknown>, options: object) {
  const handler = createHandler({
    mapping: NEEDS_ENV,
    journal: "s3://journals/function",
    ...options,
  });
  return (await handler(batch(events))).batchItemFailures.map((it) => it.itemIdentifier);
}

test.each([
  ["its parent", { inherit: ["team"] }, "cloudwatch-groups", "/aws/lambda/cart", "lambda"],
  ["its creator", { creator: "team" }, "lambda-functions", "search", "cloudtrail"],
] as const)(
  "an event is handed back while %s cannot be read",
  async (_, mapping, kind, id, service) => {
    account.aws.add({ kind: "lambda-functions", id: "cart", tags: { team: "web" } });
    const events = {
      waits: tagChange(account.aws.add({ kind, id }).arn),
      done: tagChange(account.aws.add({ kind, id: "other", tags: { team: "data" } }).arn),
    };
    const fault = account.aws.inject({ service, error: "denied" });
    expect(await handedBack(events, { mapping, kinds: [kind] })).toEqual(["waits"]);
    expect(lines.find(({ msg }) => msg === "handed back")?.reason).toContain(`${service}:`);
    fault.remove();
    expect(await handedBack(events, { mapping, kinds: [kind] })).toEqual([]);
  },
);

test("a scheduled run that cannot list a kind fixes the rest, and is handed back", async () => {
  account.aws.add({ kind: "ec2-instances", id: "i-1" });
  account.aws.inject({ action: "DescribeDBInstances", error: "denied" });
  const kinds = ["ec2-instances", "rds-instances"];
  expect(await handedBack({ daily: SCHEDULED }, { kinds })).toEqual(["daily"]);
  expect(account.aws.tagsOf("ec2-instances", "i-1")).toEqual({ env: "unknown" });
});

test("the printed undo command has the roles, without an external id", async () => {
  const roleArn = "arn:aws:iam::111122223333:role/tagger";
  account.aws.addRole(roleArn, { externalId: "hush" });
  const aws = { assumeRoles: [{ roleArn, externalId: "hush" }] };
  await handedBack({ daily: SCHEDULED }, { kinds: ["s3-buckets"], aws });
  expect(lines.find(({ msg }) => msg === "run")?.undo).toContain(
    `--role '{"roleArn":"${roleArn}","externalId":"YOUR_EXTERNAL_ID"}'`,
  );
});
