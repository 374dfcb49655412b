import { KIND_NAMES } from "../../src/kinds";
import { parsePlan, serialisePlan } from "../../src/plan/saved-plan";
import { pending, tally, useAccount } from "../support/account";
import { manageOrganization, ouId } from "../support/fake-aws/services/organizations";
import { mappingOf } from "../support/mappings";

const account = useAccount();
const kinds = ["sqs-queues"];
const set = (name, ous) => ({ ous, destination: { name, value: "x" } });
const organizationCalls = () =>
  account.aws.callsTo({ service: "organizations" }).map(({ action }) => action);

beforeEach(() => {
  const tags = { team: "retail", env: "unknown", contact: "ada" };
  manageOrganization(account.aws, {
    members: [{ id: account.aws.accountId, name: "shop", ou: "Workloads/Prod", tags }],
    ouTags: {
      Workloads: { env: "any", unit: "shops" },
      "Workloads/Prod": { env: "prd", team: "ops" },
    },
  });
  account.aws.add({ kind: "sqs-queues", id: "jobs" });
});

test("ous take ids and names from the root, and include the OUs below", async () => {
  const assign = [
    set("above", "Workloads"),
    set("by-id", ouId("Workloads/Prod")),
    set("not-from-root", "Prod"),
    set("other", ["Workloads/Dev", "Workloads/Prod/Below"]),
  ];
  expect(pending(await account.plan({ mapping: { assign }, kinds }))).toEqual([
    "jobs above=x",
    "jobs by-id=x",
  ]);
  expect(organizationCalls()).not.toContain("ListTagsForResource");
  const excluded = await account.plan({
    mapping: { assign, exclude: { ous: "Workloads" } },
    kinds,
  });
  expect(pending(excluded)).toEqual([]);
});

test("from: account takes the nearest real value, and a saved plan needs no call", async () => {
  const inherit = ["team", "env", "unit"].map((name) => ({ name, from: "account" }));
  const mapping = { inherit, assign: set("zone", "Workloads"), defaults: { env: "unknown" } };
  const text = serialisePlan(await account.plan({ mapping, kinds }));
  const plan = parsePlan(JSON.parse(text), "plan", KIND_NAMES);
  expect(
    plan.resources[0].changes.map(({ key, newValue, source }) => [key, newValue, source]),
  ).toEqual([
    ["env", "prd", "OU Prod"],
    ["team", "retail", "the account"],
    ["unit", "shops", "OU Workloads"],
    ["zone", "x", undefined],
  ]);
  expect(text).not.toContain("contact");
  account.aws.clearCalls();
  expect(tally(await account.apply(plan))).toEqual({ written: 4 });
  expect(organizationCalls()).toEqual([]);
});

test("if the OUs cannot be read, no resource is treated as outside one", async () => {
  account.aws.inject({ action: "ListParents", error: "denied" });
  const mapping = { defaults: { env: "unknown" }, exclude: { ous: "Workloads" } };
  await expect(account.plan({ mapping, kinds })).rejects.toThrow(
    /cannot be read.*organizations:ListParents/,
  );
});

test("a mapping without them makes no call to Organizations", async () => {
  await account.plan({ kinds });
  expect(organizationCalls()).toEqual([]);
});

test.each(["/Workloads", "Root/Workloads", "Workloads / Prod", ""])(
  "the OU %j is refused",
  (ous) => {
    expect(() => mappingOf({ exclude: { ous } })).toThrow(/exclude\[0\]\.ous\[0\]/);
  },
);
