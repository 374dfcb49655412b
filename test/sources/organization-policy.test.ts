import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { withScope } from "../../src/aws/calls/scope";
import { readEffectivePolicy, readPolicyFile } from "../../src/sources/organization-policy";
import { useAccount } from "../support/account";
import { joinOrganization } from "../support/fake-aws/services/organizations";

const account = useAccount();
const POLICY = { tags: { team: { tag_key: "Team", tag_value: ["Café"] } } };
const PARSED = { tags: [{ key: "Team", values: ["Café"], enforcedFor: [], requiredFor: [] }] };

async function read(settings = {}) {
  return withScope(await account.connect(settings), {}, readEffectivePolicy);
}

test("tells no organization, no policy, a policy and a denial apart", async () => {
  const { aws } = account;
  expect(await read()).toMatchObject({ status: "no-organization" });
  joinOrganization(aws);
  expect(await read()).toMatchObject({ status: "no-policy" });
  aws.reset();
  joinOrganization(aws, POLICY);
  expect(await read({ region: "eu-west-1" })).toEqual({
    status: "found",
    policy: PARSED,
    warnings: [],
  });
  expect(aws.callsTo({ action: "DescribeEffectivePolicy" })).toMatchObject([
    { region: "us-east-1" },
  ]);
  aws.inject({ action: "DescribeEffectivePolicy", error: "denied" });
  expect(await read()).toEqual({
    status: "unreadable",
    reason: expect.stringContaining("organizations:DescribeEffectivePolicy was denied"),
  });
});

test("retries a passing fault, but not an emulator that lacks the call", async () => {
  const { aws } = account;
  const action = "DescribeEffectivePolicy";
  joinOrganization(aws, POLICY);
  aws.inject({ action, error: "internal", times: 1 });
  expect(await read()).toMatchObject({ status: "found" });
  aws.clearCalls();
  const message = "The describe_effective_policy action has not been implemented";
  aws.inject({ action, error: { status: 500, code: "InternalFailure", message } });
  expect(await read({ retry: { maxAttempts: 20 } })).toMatchObject({ status: "unreadable" });
  expect(aws.callsTo({ action })).toHaveLength(1);
});

test("reads a file as PowerShell saves it, and names one that it cannot read", () => {
  const path = join(account.folder, "policy.json");
  expect(() => readPolicyFile(path)).toThrow(/there is no file/);
  writeFileSync(path, `\ufeff${JSON.stringify(POLICY)}\r\n`, "utf16le");
  expect(readPolicyFile(path)).toEqual({ policy: PARSED, warnings: [] });
  writeFileSync(path, Buffer.alloc(4_000_001, " "));
  expect(() => readPolicyFile(path)).toThrow(/the limit for a tag policy/);
});
