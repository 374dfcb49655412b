import { createHandler } from "../../src/lambda";
import { bytesOf, group, terraformState } from "../iac/states";
import { NEEDS_ENV, useAccount } from "../support/account";
import { tagChange } from "./events";

const account = useAccount();
const journal = "s3://journals/function";

beforeEach(() => {
  account.aws.add({ kind: "s3-buckets", id: "journals" });
  jest.spyOn(process.stdout, "write").mockImplementation(() => true);
});
afterEach(() => jest.restoreAllMocks());

const eventFor = (id: string) => tagChange(account.aws.add({ kind: "cloudwatch-groups", id }).arn);

test("what Terraform declares is held back, and its state is read once for many events", async () => {
  account.aws.add({ kind: "s3-buckets", id: "states" });
  account.aws.objects("states").set("a.tfstate", bytesOf(terraformState(group("declared"))));
  const mapping = { ...NEEDS_ENV, iac: { terraform: ["s3://states/"] } };
  const handler = createHandler({ mapping, kinds: ["cloudwatch-groups"], journal });
  await handler(eventFor("declared"));
  expect(account.aws.callsTo({ action: "GetObject" })).not.toEqual([]);
  account.aws.clearCalls();
  await handler(eventFor("loose"));
  expect(account.aws.callsTo({ action: "GetObject" })).toEqual([]);
  expect(account.aws.tagsOf("cloudwatch-groups", "declared")).toEqual({});
  expect(account.aws.tagsOf("cloudwatch-groups", "loose")).toEqual({ env: "unknown" });
});

test("from: any reads only the parents that the event's resource can have", async () => {
  account.aws.add({ kind: "rds-instances", id: "orders", tags: { team: "web" } });
  const mapping = { inherit: [{ name: "team", from: "any" }] };
  const handler = createHandler({
    mapping,
    kinds: ["cloudwatch-groups", "ec2-instances"],
    journal,
  });
  await handler(eventFor("/aws/rds/instance/orders/error"));
  expect(account.aws.tagsOf("cloudwatch-groups", "/aws/rds/instance/orders/error")).toEqual({
    team: "web",
  });
  expect(account.aws.callsTo({ service: ["ec2", "elasticbeanstalk"] })).toEqual([]);
});
