import { compileRules } from "../../src/rules";
import { findResources, takeInventory } from "../../src/run/inventory";
import { suggestFor } from "../../src/run/suggest";
import { inheritedUnder } from "../../src/suggest/inheritance";
import { useAccount } from "../support/account";
import { mappingOf } from "../support/mappings";

const account = useAccount();

test.each([
  ["s3-buckets", { id: "alerts" }],
  ["indexed:iot", { id: "alerts" }],
  ["indexed:iot", { tag: { name: "frozen" } }],
])("a resource of %s that is asked for is found, though %j excludes it", async (kind, rule) => {
  const { arn } = account.aws.add({ kind, id: "alerts", tags: { frozen: "yes" } });
  const options = { mapping: mappingOf({ exclude: [rule] }), arnOrId: arn };
  const { resources } = await findResources(await account.connect(), options);
  expect(resources).toMatchObject([{ kind, tags: new Map([["frozen", "yes"]]) }]);
});

test("an inventory gives each resource its parents, of kinds that were not asked for too", async () => {
  const { aws } = account;
  aws.add({ kind: "ec2-instances", id: "i-1", tags: { env: "prod" } });
  aws.add({ kind: "ebs-volumes", id: "vol-1", parent: "i-1" });
  aws.add({ kind: "cloudwatch-groups", id: "/aws/lambda/shop" });
  aws.inject({ action: "ListFunctions", error: "denied" });
  const kinds = ["cloudwatch-groups", "ebs-volumes"];
  const { resources, parents, unread } = await takeInventory(await account.connect(), { kinds });
  const rules = compileRules(mappingOf({ inherit: "env" }));
  expect(resources.map((child) => inheritedUnder(rules, child))).toEqual([
    [{ key: "env", problem: expect.stringContaining("could not be read") }],
    [{ key: "env", value: "prod", parent: "i-1" }],
  ]);
  expect([parents, unread]).toMatchObject([[{ id: "i-1" }], []]);
});

test.each([
  ["from: any", undefined, [{ name: "team", from: ["any"] }]],
  ["the default parents if the role cannot read stacks", "DescribeStacks", [{ name: "team" }]],
])("a suggestion inherits with %s", async (_, denied, inherit) => {
  const { aws } = account;
  aws.add({ kind: "ec2-instances", id: "i-1", tags: { team: "web" } });
  aws.add({ kind: "ebs-volumes", id: "vol-1", parent: "i-1" });
  if (denied) aws.inject({ action: denied, error: "denied" });
  const kinds = ["ebs-volumes"];
  const scanned = await takeInventory(await account.connect(), { kinds });
  expect(scanned.unread).toEqual([]);
  expect(suggestFor([scanned], { kinds }).mapping).toMatchObject({ settings: { kinds }, inherit });
  expect(suggestFor([scanned], { kinds }).mapping.inherit).toEqual(inherit);
});
