import { writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { Lifecycle } from "../../../provider/resource/lifecycle";
import { configFacts } from "../../../provider/resource/program-facts";
import { Signals } from "../../../provider/resource/signals";
import { settingsOfStack } from "../../../provider/resource/stack-config";
import { useStack } from "./stack";

const HOME = "111122223333";
const HUB = "222233334444";
const TARGET = "444455556666";
const roleIn = (account: string) => `arn:aws:iam::${account}:role/tagger`;

const stack = useStack();

beforeEach(() => {
  stack.aws.addAccessKey("hub-key", { account: HUB });
  stack.aws.addRole(roleIn(HUB), { webIdentityToken: "oidc-token" });
  stack.aws.addRole(roleIn(TARGET), { trusts: [roleIn(HUB)], externalId: "12345" });
});

async function accountReached(config: Record<string, unknown>, args?: object) {
  stack.config = config;
  const { inputs, failure } = await stack.preview(args);
  return failure ?? inputs.accountId;
}

function file(name: string, text: string) {
  writeFileSync(join(stack.folder, name), text);
  return join(stack.folder, name);
}

const hubProfile = () => ({
  "aws:sharedCredentialsFiles": [
    file("credentials", "[hub]\naws_access_key_id=hub-key\naws_secret_access_key=x\n"),
  ],
});
const CHAIN = [{ roleArn: roleIn(HUB) }, { roleArn: roleIn(TARGET), externalId: 12345 }];
const HUB_KEYS = { "aws:accessKey": "hub-key", "aws:secretKey": "x" };

describe("the stack's aws: config", () => {
  test.each([
    ["nothing", {}, HOME],
    ["static keys", HUB_KEYS, HUB],
    ["assumeRole", { "aws:assumeRole": { roleArn: roleIn(HUB), durationSeconds: 900 } }, HUB],
    ["chained assumeRoles", { "aws:assumeRoles": CHAIN }, TARGET],
    [
      "web identity, then a role",
      {
        "aws:assumeRoleWithWebIdentity": { roleArn: roleIn(HUB), webIdentityToken: "oidc-token" },
        "aws:assumeRoles": CHAIN.slice(1),
      },
      TARGET,
    ],
    [
      "keys that select no credentials",
      {
        "aws:defaultTags": { tags: { a: "b" } },
        "aws:ignoreTags": { keys: ["env"] },
        "aws:skipCredentialsValidation": "true",
        "aws:skipRequestingAccountId": "true",
        "aws:skipMetadataApiCheck": "false",
        "aws:s3UsePathStyle": "true",
        "aws:maxRetries": "5",
        "aws:allowedAccountIds": [],
        "aws:profile": "",
        "other:profile": "unrelated",
      },
      HOME,
    ],
  ])("with %s leads to its account", async (_, config, account) => {
    expect(await accountReached(config)).toBe(account);
  });

  test("takes a profile from shared files, over keys in the environment", async () => {
    const config = file("config", "[profile hub]\nregion=eu-west-1\n");
    delete process.env.AWS_REGION;
    expect(
      await accountReached({
        ...hubProfile(),
        "aws:sharedConfigFiles": [config],
        "aws:profile": "hub",
      }),
    ).toBe(HUB);
    expect(stack.said()).toContain(`Account ${HUB} (eu-west-1)`);
  });

  test("takes a web identity token from a file", async () => {
    const identity = { roleArn: roleIn(HUB), webIdentityTokenFile: file("token", "oidc-token") };
    expect(await accountReached({ "aws:assumeRoleWithWebIdentity": identity })).toBe(HUB);
  });

  test("takes the region over the environment's", async () => {
    await accountReached({ "aws:region": "eu-west-1" });
    expect(stack.aws.callsTo({ service: "ec2" }).map(({ region }) => region)).toEqual([
      "eu-west-1",
    ]);
  });

  test("needs no region if the policy names its own", async () => {
    delete process.env.AWS_REGION;
    expect(await accountReached({}, { regions: ["eu-west-1"] })).toBe(HOME);
  });

  test("merges the entries of endpoints", async () => {
    process.env.AWS_ENDPOINT_URL = "http://127.0.0.1:9";
    const endpoints = [{ sts: stack.aws.url, rds: "" }, { ec2: stack.aws.url }];
    expect(await accountReached({ "aws:endpoints": endpoints })).toBe(HOME);
    expect(stack.said()).toContain("1 of 1 resource to change");
  });

  test("passes on how to reach AWS", () => {
    const config: Record<string, string> = {
      "aws:httpProxy": "http://127.0.0.1:1",
      "aws:httpsProxy": "http://127.0.0.1:2",
      "aws:noProxy": "localhost",
      "aws:customCaBundle": "~/ca.pem",
      "aws:useFipsEndpoint": "true",
      "aws:useDualstackEndpoint": "false",
      "aws:stsRegion": "eu-west-1",
      "aws:accessKey": "a",
      "aws:secretKey": "b",
      "aws:token": "c",
    };
    const facts = { ...stack.declare().__program, ...configFacts(config) };
    expect(settingsOfStack({ get: (key) => config[key] }, facts)).toEqual({
      httpProxy: "http://127.0.0.1:1",
      httpsProxy: "http://127.0.0.1:2",
      noProxy: "localhost",
      caBundle: `${homedir()}/ca.pem`,
      useFipsEndpoint: true,
      useDualstackEndpoint: false,
      stsRegion: "eu-west-1",
      keys: { accessKeyId: "a", secretAccessKey: "b", sessionToken: "c" },
    });
  });

  test.each([
    [{ "aws:allowedAccountIds": [HUB] }],
    [{ "aws:forbiddenAccountIds": [Number(HOME)] }],
  ])("%j refuses the account before any scan", async (config) => {
    stack.config = config;
    expect((await stack.preview()).failure).toContain(HOME);
    expect(Object.keys(stack.aws.callCounts())).toEqual(["sts:GetCallerIdentity"]);
  });

  test.each([
    [{ "aws:ec2MetadataServiceEndpointMode": "IPv6" }, /not support aws:ec2Metadata/],
    [{ "aws:sharedCredentialsFile": "hush" }, /not support aws:sharedCredentialsFile,/],
    [{ "aws:ssoSession": "hush" }, /not support aws:ssoSession/],
    [{ "aws:sharedConfigFiles": ["hush", "b"] }, /aws:sharedConfigFiles: .* one such file/],
    [{ "aws:secretKey": "hush" }, /need both aws:accessKey and aws:secretKey/],
    [{ "aws:assumeRole": { roleArn: "a" }, "aws:assumeRoles": [] }, /both .* Remove one/],
    [{ "aws:assumeRoles": [{ role_arn: "hush" }] }, /\[0]\.roleArn: is required\n.*role_arn/],
    [{ "aws:assumeRoles": { roleArn: "hush" } }, /aws:assumeRoles: .*expected array/],
    [{ "aws:assumeRole": "{hush" }, /aws:assumeRole: .*expected object/],
    [{ "aws:forbiddenAccountIds": [11122223333] }, /must be 12 digits; quote it/],
    [{ "aws:useFipsEndpoint": "hush" }, /aws:useFipsEndpoint: /],
  ])("%j is refused before any call, without quoting a value", async (config, reason) => {
    stack.config = config;
    const { failure } = await stack.preview();
    expect(failure).toMatch(reason);
    expect(failure).not.toContain("hush");
    expect(stack.aws.calls).toEqual([]);
  });

  test.each([
    ["never configured", undefined],
    ["given none of it", { get: () => undefined }],
    ["given other values", { get: () => "another" }],
  ])("fails the check if the provider was %s", async (_, config) => {
    stack.config = { "aws:profile": "hub" };
    const host = { config, log: async () => {}, signals: new Signals(), engine: {} };
    const { failures } = await new Lifecycle(host).check({}, stack.declare());
    expect(failures?.[0]?.reason).toContain("config did not reach");
    expect(stack.aws.calls).toEqual([]);
  });
});

describe("the aws input", () => {
  test("replaces the stack's roles, and an empty list drops them", async () => {
    const config = { "aws:assumeRoles": CHAIN.slice(0, 1) };
    expect(await accountReached(config, { aws: { assumeRoles: CHAIN } })).toBe(TARGET);
    expect(await accountReached(config, { aws: { assumeRoles: [] } })).toBe(HOME);
    expect(await accountReached(config, { aws: {} })).toBe(HUB);
  });

  test("with a profile sets the stack's keys aside", async () => {
    const config = { ...hubProfile(), "aws:accessKey": "testing", "aws:secretKey": "testing" };
    expect(await accountReached(config, { aws: { profile: "hub" } })).toBe(HUB);
  });

  test("replaces the allowed accounts, but cannot lift a ban", async () => {
    const args = { aws: { allowedAccountIds: [HOME] } };
    expect(await accountReached({ "aws:allowedAccountIds": [HUB] }, args)).toBe(HOME);
    expect(await accountReached({ "aws:forbiddenAccountIds": [HOME] }, args)).toMatch(/forbid/i);
  });
});

describe("another account than the state's", () => {
  beforeEach(async () => {
    stack.aws.add({ kind: "ec2-instances", id: "i-2", account: HUB });
    await stack.up({ mode: "audit" });
    stack.config = HUB_KEYS;
    stack.aws.clearCalls();
  });

  test.each(["enforce", "audit"])("is refused in %s mode, before any scan", async (mode) => {
    await expect(stack.up({ mode })).rejects.toThrow(
      new RegExp(`belongs to account ${HOME}, but .* account ${HUB}.*allowedAccountIds`),
    );
    expect(Object.keys(stack.aws.callCounts())).toEqual(["sts:GetCallerIdentity"]);
  });

  test.each([
    [{ "aws:allowedAccountIds": [HUB] }, undefined],
    [{}, { allowedAccountIds: [HUB] }],
  ])("is accepted once %j or aws %j names it", async (config, aws) => {
    stack.config = { ...HUB_KEYS, ...config };
    await stack.up({ aws });
    expect(stack.outputs.accountId).toBe(HUB);
    expect(stack.aws.tagsOf("ec2-instances", "i-2")).toEqual({ env: "none" });
  });
});

test("no credentials and no region each get one message with the next step", async () => {
  delete process.env.AWS_REGION;
  expect((await stack.preview()).failure).toMatch(/region.*AWS_REGION/is);
  process.env.AWS_REGION = "us-east-1";
  delete process.env.AWS_ACCESS_KEY_ID;
  expect((await stack.preview()).failure).toMatch(/credentials.*profile/is);
});
