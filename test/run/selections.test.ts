import { outcomes, pending, useAccount } from "../support/account";
import { forgetSelections, setSelections } from "../support/fake-aws/services/selections";

const account = useAccount();
afterEach(forgetSelections);

const LOWER = { tag_name: "Backup", remap: { true: ["true"] } };
const mapping = { sanity: [LOWER], defaults: { env: "unknown" } };
const is = (ConditionKey: string, ConditionValue: string) => [{ ConditionKey, ConditionValue }];
const BY_TAG = { ListOfTags: is("Backup", "True") };
const KEY = "aws:ResourceTag/Backup";
const dlm = (type: string) => [
  { ResourceTypes: [type], TargetTags: [{ Key: "Backup", Value: "True" }] },
];
const volume = (tags = {}) =>
  account.aws.add({ kind: "ebs-volumes", id: "vol-1", tags: { Backup: "True", ...tags } });
const planVolumes = (mapping: object) => account.plan({ mapping, kinds: ["ebs-volumes"] });
const lookUps = () =>
  account.aws.calls.filter(({ service }) => ["backup", "dlm"].includes(service));

test.each([
  ["a list of tags", { backup: [{}, BY_TAG] }, 'Backup selection "daily" of plan "plan-1"'],
  [
    "StringEquals",
    {
      backup: [
        { Resources: ["arn:aws:ec2:*:*:volume/*"], Conditions: { StringEquals: is(KEY, "True") } },
      ],
    },
    "Backup selection",
  ],
  ["StringLike", { backup: [{ Conditions: { StringLike: is(KEY, "T*e") } }] }, "Backup selection"],
  [
    "StringNotEquals",
    { backup: [{ Conditions: { StringNotEquals: is(KEY, "true") } }] },
    "Backup selection",
  ],
  ["a DLM policy", { dlm: dlm("VOLUME") }, "DLM policy policy-0"],
])("a change is held back that would end backups by %s", async (_, selections, name) => {
  volume();
  setSelections(account.aws, selections);
  const plan = await planVolumes(mapping);
  expect(plan.skipped).toMatchObject([
    { change: { key: "Backup" }, reason: expect.stringContaining(name) },
  ]);
  expect(outcomes(await account.apply(plan))).toEqual({ "vol-1 env": "written" });
  expect(pending(await planVolumes(mapping))).toEqual([]);
});

test.each([
  [
    "takes both spellings",
    { backup: [{ ListOfTags: [...is("Backup", "True"), ...is("Backup", "true")] }] },
  ],
  ["has a pattern that both match", { backup: [{ Conditions: { StringLike: is(KEY, "*ue") } }] }],
  [
    "is for other resources",
    { backup: [{ Resources: ["arn:aws:rds:*"], Conditions: { StringEquals: is(KEY, "True") } }] },
  ],
  ["leaves this resource out", { backup: [{ ...BY_TAG, NotResources: ["*/vol-1"] }] }],
  [
    "needs a tag that is missing",
    { backup: [{ ...BY_TAG, Conditions: { StringEquals: is("tier", "gold") } }] },
  ],
  ["is for instances", { dlm: dlm("INSTANCE") }],
])("it goes ahead where the selection %s", async (_, selections) => {
  volume();
  setSelections(account.aws, selections);
  expect(pending(await planVolumes(mapping))).toContain("vol-1 Backup=true");
});

test("a move adds the new key and keeps the old, and the author can insist", async () => {
  volume();
  setSelections(account.aws, { backup: [BY_TAG] });
  const move = { sources: ["Backup"], destination: "snapshots", move: true };
  expect(pending(await planVolumes({ copy_tags: [move] }))).toEqual(["vol-1 snapshots=True"]);
  account.aws.clearCalls();
  const insisting = { copy_tags: [{ ...move, insist: true }] };
  expect(pending(await planVolumes(insisting))).toContain("vol-1 Backup=null");
  expect(lookUps()).toEqual([]);
});

test("nothing is looked up for kinds that cannot be backed up", async () => {
  account.aws.add({ kind: "sqs-queues", id: "jobs", tags: { Backup: "True" } });
  expect(pending(await account.plan({ mapping }))).toHaveLength(2);
  expect(lookUps()).toEqual([]);
});

const TEST_STAGE = [{ Key: "stage", Value: "test" }];
const notTest = {
  Resources: ["*"],
  Conditions: { StringNotEquals: is("aws:ResourceTag/stage", "test") },
};

test.each([
  ["a Backup selection", "rds-instances", { backup: [notTest] }],
  [
    "a default DLM policy",
    "ebs-volumes",
    { dlm: [{ ResourceType: "VOLUME", Exclusions: { ExcludeTags: TEST_STAGE } }] },
  ],
  [
    "a DLM policy for instances",
    "ebs-volumes",
    { dlm: [{ ...dlm("INSTANCE")[0], Parameters: { ExcludeDataVolumeTags: TEST_STAGE } }] },
  ],
])("an addition is held back that %s excludes", async (_, kind, selections) => {
  account.aws.add({ kind, id: "vol-1" });
  setSelections(account.aws, selections);
  const defaults = { stage: "test", env: "unknown" };
  const plan = await account.plan({ mapping: { defaults }, kinds: [kind] });
  expect(plan.skipped).toMatchObject([
    { change: { key: "stage" }, reason: expect.stringMatching(/leave the resource out.*insist/) },
  ]);
  expect(outcomes(await account.apply(plan))).toEqual({ "vol-1 env": "written" });

  const assign = { destination: { name: "stage", value: "test" }, insist: true };
  for (const mapping of [{ assign }, { defaults: { stage: "prod" } }]) {
    expect(pending(await account.plan({ mapping, kinds: [kind] }))).toHaveLength(1);
  }
});

test("additions cost one look-up in each region, which is quiet if it is denied", async () => {
  account.addMany("ebs-volumes", 3);
  account.aws.govern({ denies: [{ action: "backup:*" }, { action: "dlm:*" }] });
  const plan = await planVolumes(mapping);
  expect(pending(plan)).toHaveLength(3);
  expect([plan.notices, plan.unread]).toEqual([[], []]);
  expect(
    lookUps()
      .map(({ action }) => action)
      .sort(),
  ).toEqual(["GetLifecyclePolicies", "ListBackupPlans"]);
});

test("a look-up that is denied is said once, and is no failure", async () => {
  volume();
  account.aws.add({
    kind: "ebs-volumes",
    id: "vol-2",
    region: "eu-west-1",
    tags: { Backup: "True" },
  });
  account.aws.govern({ denies: [{ action: "backup:*" }, { action: "dlm:*" }] });
  const plan = await account.plan({ mapping, regions: ["us-east-1", "eu-west-1"] });
  expect(pending(plan)).toHaveLength(4);
  expect(plan.unread).toEqual([]);
  expect(plan.notices).toEqual([
    expect.stringMatching(
      /^Backup selections and DLM policies were not checked.*backup:ListBackupPlans.*dlm:GetLifecyclePolicies/,
    ),
  ]);
});
