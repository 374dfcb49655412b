import { parse } from "yaml";
import type { ApplyResult } from "../../src/apply/types";

import { resultAsText } from "../../src/report";
import { distinct } from "../../src/words";
import { outcomes, pending, tally, useAccount } from "../support/account";
import type { Governance } from "../support/fake-aws";

const account = useAccount();
const [EC2, DB] = ["ec2-instances", "rds-instances"];
const mapping = { defaults: { env: "unknown", team: "web" } };

const holding = (key: string) => account.aws.resources().filter(({ tags }) => tags.has(key)).length;
const reasons = ({ results }: ApplyResult) =>
  distinct(results.flatMap(({ reason }) => reason ?? []));

function fill(
  kind: string,
  count: number,
  tagsOf: (index: number) => Record<string, string> = () => ({}),
) {
  account.aws.reset({ pageSize: Infinity });
  return Array.from({ length: count }, (_, n) =>
    account.aws.add({ kind, id: `i-${`${n}`.padStart(3, "0")}`, tags: tagsOf(n) }),
  );
}

describe("a tag policy", () => {
  test.each([
    ["value", EC2, 380, { env: ["prd", "dev"] }],
    ["letter case", EC2, 380, { Env: "*" }],
    ["value", DB, 40, { env: "prd" }],
  ])(
    "that refuses one key's %s on %s is met once, and the other key lands",
    async (what, kind, count, tagPolicy) => {
      fill(kind, count);
      account.aws.govern({ tagPolicy });
      const result = await account.up({ mapping });
      expect(tally(result)).toEqual({ written: count, failed: count });
      expect([holding("team"), holding("env")]).toEqual([count, 0]);
      expect(account.aws.writes.filter(({ error }) => error)).toHaveLength(1);
      expect(account.aws.writes).toHaveLength(kind === EC2 ? 3 : count + 1);
      expect(reasons(result)).toEqual([expect.stringMatching(`tag policy.*${what}.*"env"`)]);
      expect(result.untaggable).toBeUndefined();
    },
  );

  test("refuses only the value, and the source of a refused move stays", async () => {
    fill(EC2, 30, (n) => ({ stage: n % 2 ? "prd" : "test" }));
    account.aws.govern({ tagPolicy: { env: "prd" } });
    await account.up({
      mapping: { copy_tags: [{ sources: ["stage"], destination: "env", move: true }] },
    });
    expect(account.aws.resources().map(({ tags }) => [...tags].join())).toEqual(
      Array.from({ length: 30 }, (_, n) => (n % 2 ? "env,prd" : "stage,test")),
    );
  });

  test("that refuses a tag which one bucket already has costs no other bucket its write", async () => {
    account.aws.add({ kind: "s3-buckets", id: "a", tags: { ENV: "prd" } });
    account.aws.add({ kind: "s3-buckets", id: "b" });
    account.aws.govern({ tagPolicy: { env: "*" } });
    account.aws.inject({ service: "s3control", error: "denied" });
    account.aws.inject({ id: "b", write: true, latencyMs: 50 });
    expect(outcomes(await account.up())).toEqual({ "a env": "failed", "b env": "written" });
  });

  test("leaves a Beanstalk environment's one update to the other changes", async () => {
    account.aws.reset({ beanstalkUpdateMs: Infinity });
    account.aws.add({
      kind: "elasticbeanstalk-environments",
      id: "web",
      tags: { stage: "x", tmp: "y" },
    });
    account.aws.govern({ tagPolicy: { env: "prd" } });
    const copy_tags = [{ sources: ["stage"], destination: "env", move: true }];
    expect(
      outcomes(await account.up({ mapping: { ...mapping, copy_tags, remove: ["tmp"] } })),
    ).toEqual({
      "web env": "failed",
      "web stage": "skipped",
      "web team": "written",
      "web tmp": "written",
    });
  });
});

describe("a denial that does not name its cause", () => {
  const varied = (n: number) => ({ Name: `host-${n}`, app: `app-${n % 7}`, tmp: "x" });
  const copyName = { ...mapping, copy_tags: [{ sources: ["Name"], destination: "service" }] };

  test.each<[string, Governance]>([
    ["a key", { denies: [{ tagKey: "env" }] }],
    ["a key, with no reason given", { denies: [{ tagKey: "env" }], terse: true }],
    ["a value", { denies: [{ tagKey: "env", tagValue: "unknown" }] }],
  ])(
    "of %s takes at most 30 writes for 100 instances, and the other key lands",
    async (_, governance) => {
      fill(EC2, 100, varied);
      account.aws.govern(governance);
      const result = await account.up({ mapping });
      expect(tally(result)).toEqual({ written: 100, failed: 100 });
      expect([holding("team"), holding("env")]).toEqual([100, 0]);
      expect(account.aws.writes.length).toBeLessThanOrEqual(30);
      for (const reason of reasons(result))
        expect(reason).toMatch(/ec2:CreateTags .* service control policy/);
    },
  );

  test.each([
    ["two keys", EC2, mapping, 200],
    ["a value of its own for each", EC2, copyName, 300],
    ["a removal too", EC2, { ...mapping, remove: ["tmp"] }, 300],
    ["two keys", DB, mapping, 200],
  ])("of every write, with %s on %s, is found as cheaply", async (_, kind, wanted, failed) => {
    fill(kind, 100, varied);
    account.aws.enforcePolicy({
      Statement: [{ Effect: "Allow", Action: ["*:Describe*", "*:List*"], Resource: "*" }],
    });
    const result = await account.up({ mapping: wanted });
    expect(tally(result)).toEqual({ failed });
    expect(account.aws.writes.length).toBeLessThanOrEqual(30);
    for (const reason of reasons(result))
      expect(reason).toMatch(/Allow it in the role's IAM policy/);
    expect(result.untaggable).toBeUndefined();
  });

  test("of one key leaves the others as planned, although the first of them excludes the resource", async () => {
    fill(DB, 1, () => ({ x: "1" }));
    account.aws.govern({ denies: [{ tagKey: "env" }] });
    const copy_tags = [{ sources: ["x"], destination: "a" }];
    const exclude = [{ tag: { name: "a" } }];
    const result = await account.up({ mapping: { ...mapping, copy_tags, exclude } });
    expect(tally(result)).toEqual({ written: 2, failed: 1 });
  });

  test("of one value spares the key's other values", async () => {
    fill(EC2, 100, (n) => (n % 40 === 7 ? { stage: "prd" } : {}));
    account.aws.govern({ denies: [{ tagValue: "unknown" }] });
    await account.up({
      mapping: { ...mapping, copy_tags: [{ sources: ["stage"], destination: "env" }] },
    });
    expect([holding("team"), holding("env")]).toEqual([100, 3]);
  });

  test.each([
    ["the first eleven by ARN", EC2, { resource: ["*i-00?", "*i-010"] }, 39],
    ["the first thirty by ARN", DB, { resource: ["*i-00?", "*i-01?", "*i-02?"] }, 20],
    ["all but two by a tag of theirs", EC2, { resourceTag: { locked: "yes" } }, 2],
    ["all but two by a tag of theirs", DB, { resourceTag: { locked: "yes" } }, 2],
  ])("of %s costs no other of %s its write", async (_, kind, deny, written) => {
    fill(kind, 50, (n) => (n === 17 || n === 41 ? {} : { locked: "yes" }));
    account.aws.govern({ denies: [{ ...deny, action: ["*:CreateTags", "*:AddTags*"] }] });
    const result = await account.up();
    expect(tally(result)).toEqual({ written, failed: 50 - written });
    expect(holding("env")).toBe(written);
  });

  test("that twenty resources have met on every run does not cost a new one its write", async () => {
    fill(EC2, 21);
    account.aws.govern({ denies: [{ action: "ec2:CreateTags", resource: ["*i-00?", "*i-01?"] }] });
    const result = await account.up();
    expect([holding("env"), result.untaggable?.length]).toEqual([1, 20]);
  });

  test("of every write ends the writes through the index too", async () => {
    account.aws.reset({ pageSize: Infinity });
    account.addMany("s3-buckets", 300, { old: "x" });
    account.aws.govern({ denies: [{ tagKey: "env" }] });
    expect(tally(await account.up({ trustIndex: true }))).toEqual({ failed: 300 });
    expect(account.aws.callsTo({ action: "TagResources" }).length).toBeGreaterThan(0);
    expect(account.aws.writes.length).toBeLessThanOrEqual(30);
  });

  test("of a key and of a few resources at once leaves the rest their other key", async () => {
    fill(EC2, 100);
    account.aws.govern({
      denies: [{ tagKey: "env" }, { resource: ["*i-000", "*i-050", "*i-099"] }],
      terse: true,
    });
    await account.up({ mapping });
    expect([holding("team"), holding("env")]).toEqual([97, 0]);
  });
});

test("the printed exclude entries end the failures, and spare every other resource", async () => {
  for (const id of ["a.b", "aXb", "c(1)"]) account.aws.add({ kind: "cloudwatch-groups", id });
  account.aws.add({ kind: "indexed:sns", id: "deleted", tags: { old: "x" } });
  account.aws.freezeIndex();
  account.aws.remove("indexed:sns", "deleted");
  account.aws.inject({
    write: true,
    id: ["a.b", "c(1)"],
    error: { code: "InvalidParameterException" },
  });
  const options = { kinds: ["cloudwatch-groups", "indexed:sns"], trustIndex: true };
  const result = await account.up(options);
  expect(tally(result)).toEqual({ written: 1, failed: 2, gone: 1 });

  const entries = resultAsText(result)
    .match(/^ +- \{.*$/gm)!
    .join("\n");
  account.aws.setTags("cloudwatch-groups", "aXb", { env: undefined });
  const excluding = parse(`defaults: { env: unknown }\nexclude:\n${entries}`);
  expect(pending(await account.plan({ ...options, mapping: excluding }))).toEqual([
    "aXb env=unknown",
  ]);
});
