import { pending, useAccount } from "../support/account";

const account = useAccount();
const mapping = {
  inherit: ["env"],
  defaults: { env: "unknown" },
  sanity: [{ tag_name: "env", remap: { prd: ["prod"], dev: [] } }],
};
const instance = (id: string, env: string) =>
  account.aws.add({ kind: "ec2-instances", id, tags: { env } });
const volume = (id: string, ...parent: string[]) =>
  account.aws.add({ kind: "ebs-volumes", id, parent });

test("a corrected value passes down two generations in one run", async () => {
  instance("i-1", "Prod");
  volume("vol-1", "i-1");
  account.aws.add({ kind: "ebs-snapshots", id: "snap-1", parent: "vol-1" });
  const plan = await account.plan({ mapping });
  expect(pending(plan)).toEqual(["snap-1 env=prd", "vol-1 env=prd", "i-1 env=prd"]);
  await account.apply(plan);
  expect(pending(await account.plan({ mapping }))).toEqual([]);
});

test("parents of a kind that is not managed are read, and are neither written nor counted", async () => {
  instance("i-1", "Prod");
  volume("vol-1", "i-1");
  account.aws.add({ kind: "ebs-snapshots", id: "snap-1", parent: "vol-1" });
  const plan = await account.plan({ mapping, kinds: ["ebs-snapshots"] });
  expect(pending(plan)).toEqual(["snap-1 env=prd"]);
  expect(plan.scanned).toBe(1);
});

test("only the parents that have something to give are read, and never from the index", async () => {
  for (const id of account.addMany("lambda-functions", 30, { env: "dev" })) {
    account.aws.add({
      kind: "cloudwatch-groups",
      id: `/aws/lambda/${id}`,
      tags: id === "r-007" ? {} : { env: "dev" },
    });
  }
  account.aws.freezeIndex();
  account.aws.setTags("lambda-functions", "r-007", { env: "prd" });
  expect(pending(await account.plan({ mapping }))).toEqual(["/aws/lambda/r-007 env=prd"]);
  expect(account.aws.callsTo({ service: "lambda", action: "ListTags" })).toHaveLength(1);
});

test("a parent's default is not inherited, and a parent that is gone is no problem", async () => {
  instance("i-1", "unknown");
  volume("vol-1", "i-1");
  account.aws.add({ kind: "ebs-snapshots", id: "snap-1", parent: "vol-deleted" });
  const plan = await account.plan({ mapping });
  expect(plan.resources.map(({ changes }) => changes[0].rule)).toEqual([
    "defaults.env",
    "defaults.env",
  ]);
  expect(plan.conflicts).toEqual([]);
});

test("parents that disagree leave the tag alone", async () => {
  instance("i-1", "prd");
  instance("i-2", "dev");
  volume("vol-1", "i-1", "i-2");
  const plan = await account.plan({ mapping });
  expect(pending(plan)).toEqual([]);
  expect(plan.conflicts).toMatchObject([
    { id: "vol-1", key: "env", reason: expect.stringContaining("disagree: dev, prd") },
  ]);
});

test("so does an unread parent or grandparent", async () => {
  instance("i-1", "prd");
  volume("vol-1", "i-1");
  account.aws.add({ kind: "ebs-snapshots", id: "snap-1", parent: "vol-1" });
  account.aws.inject({ action: "DescribeInstances", error: "denied" });
  const plan = await account.plan({ mapping, kinds: ["ebs-snapshots", "ebs-volumes"] });
  expect(pending(plan)).toEqual([]);
  expect(plan.conflicts.map(({ reason }) => reason)).toEqual(
    Array(2).fill(expect.stringContaining("i-1 could not be read")),
  );
});

test("without inherit, no parent is listed", async () => {
  volume("vol-1", "i-1");
  await account.plan();
  expect(account.aws.callsTo({ action: "DescribeInstances" })).toEqual([]);
});
