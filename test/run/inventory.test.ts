import { findResources } from "../../src/run/inventory";
import { useAccount } from "../support/account";
import { mappingOf } from "../support/mappings";

const account = useAccount();

test.each([
  ["s3-buckets", { id: "alerts" }],
  ["indexed:sns", { id: "alerts" }],
  ["indexed:sns", { tag: { name: "frozen" } }],
])("a resource of %s that is asked for is found, though %j excludes it", async (kind, rule) => {
  const { arn } = account.aws.add({ kind, id: "alerts", tags: { frozen: "yes" } });
  const options = { mapping: mappingOf({ exclude: [rule] }), arnOrId: arn };
  const { resources } = await findResources(await account.connect(), options);
  expect(resources).toMatchObject([{ kind, tags: new Map([["frozen", "yes"]]) }]);
});
