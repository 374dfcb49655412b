import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { KIND_NAMES } from "../../src/kinds";
import { loadMapping } from "../../src/mapping/load";
import { fetchesOf, SECTIONS } from "../../src/mapping/sections";
import { iamPolicy } from "../../src/run/iam-policy";
import { tally, useAccount } from "../support/account";
import { addStack } from "../support/fake-aws/services/cloudformation";
import { forgetSelections, setSelections } from "../support/fake-aws/services/selections";
import { mappingOf } from "../support/mappings";

const account = useAccount();
afterEach(forgetSelections);

const path = (name) => join(__dirname, "../..", name);
const manual = readFileSync(path("docs/mapping.md"), "utf8");
const SAMPLES = [
  ...["", "continuous/", "dollars/", "organization/"].map((folder) =>
    loadMapping(path(`examples/${folder}mapping.yaml`), { kinds: KIND_NAMES }),
  ),
  ...Array.from(manual.matchAll(/^```yaml\n(.*?)^```/gms), (block) => mappingOf(parse(block[1]))),
  mappingOf({ organization_policy: "effective", defaults: { env: "unknown" } }),
];

test("the samples use every section", () => {
  const isUsed = (name) => SAMPLES.some((mapping) => [mapping[name] ?? []].flat().length > 0);
  expect(Object.keys(SECTIONS).filter((name) => !isUsed(name))).toEqual([]);
});

test("each sample mapping runs under its own printed policy, with no denial", async () => {
  const { aws } = account;
  const kinds = ["ebs-volumes"] as const;
  const tags = {
    Environment: "Production",
    env: "unknown",
    "legacy-tier": "gold",
    "aws:cloudformation:stack-name": "shop",
  };
  const policy = { tags: { env: { tag_key: "Env" } } };
  const directory = { members: [{ id: aws.accountId, name: "shop", ou: "Workloads/Prod" }] };
  aws.add({ kind: "organization", id: "o-exampleorgid", extra: { policy, directory } });
  setSelections(aws, { backup: [{}], dlm: [{ ResourceTypes: ["VOLUME"] }] });
  aws.add({ kind: "ec2-instances", id: "i-1", tags: { team: "web" } });
  addStack(
    aws,
    "shop",
    SAMPLES.map((_, index) => ["AWS::EC2::Volume", `vol-${index}`]),
    { template: '{ "Resources": {} }' },
  );
  const connection = await account.connect();

  for (const [index, mapping] of SAMPLES.entries()) {
    aws.add({ kind: "ebs-volumes", id: `vol-${index}`, tags, parent: "i-1" });
    aws.enforcePolicy(iamPolicy({ kinds, mapping, access: "read" }));
    const plan = await account.plan({ mapping, kinds }, connection);
    aws.enforcePolicy(iamPolicy({ kinds, mapping, access: "write" }));
    expect(tally(await account.apply(plan, {}, connection))).not.toHaveProperty("failed");
    const refused = aws.calls.filter(({ error }) => /Denied|Unauthorized/.test(error ?? ""));
    expect({ mapping, refused }).toEqual({ mapping, refused: [] });
  }
  // Otherwise an action could be missing from the policy only because no sample needed it.
  const isUsed = (action) => aws.usedActions.has(action);
  const fetches = SAMPLES.flatMap((it) => [...fetchesOf(it)]);
  expect(fetches.filter(({ actions }) => !actions.some(isUsed))).toEqual([]);
  const reads = ["ec2:DescribeInstances", "backup:GetBackupSelection", "dlm:GetLifecyclePolicy"];
  expect(reads.filter(isUsed)).toEqual(reads);
});
