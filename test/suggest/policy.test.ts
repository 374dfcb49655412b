import { parseOrganizationPolicy } from "../../src/mapping/organization-policy";
import { suggestMapping } from "../../src/suggest";
import { holding, outcome, some } from "./accounts";

function under(tags: object, account, options = {}) {
  const { policy } = parseOrganizationPolicy(JSON.stringify({ tags }), "policy.json");
  return suggestMapping(account, { policy, ...options });
}

test("the policy's spelling stands above the tag's convention, even where nobody uses it", () => {
  const suggestion = under(
    { unit: { tag_key: "Unit", tag_value: ["Operations", "HR", "IT", "Lab-*"] } },
    holding("unit", { HR: 9, IT: 9, OPS: 20, ops: 30, "lab-Two": 2 }),
  );
  expect(["HR", "OPS", "lab-Two"].map((unit) => outcome(suggestion, { unit }).Unit)).toEqual([
    "HR",
    "Operations",
    "Lab-Two",
  ]);
});

test("a key of the policy takes in its synonyms, if their values fit", () => {
  const account = [...holding("env", { prod: 30 }), ...holding("Stage", { build: 9 })];
  expect(under({ environment: { tag_key: "Environment" } }, account).mapping.copy_tags).toEqual([
    { sources: ["env"], destination: "Environment" },
  ]);
});

test("a name that only may mean a key of the policy is asked about", () => {
  expect(under({ costcenter: {} }, holding("cc", { "jo@example.com": 9 }))).toMatchObject({
    additions: [],
    doubts: [{ spelling: { text: "cc" }, resembles: { text: "costcenter" } }],
  });
});

test("two values that the policy allows stay apart", () => {
  const account = holding("env", { prod: 30, production: 3 });
  expect(under({ env: { tag_value: ["prod", "production"] } }, account).additions).toEqual([]);
});

test("a value that the policy forbids is asked about, and never written", () => {
  const account = [
    ...some(20, { env: "qa" }, "qa"),
    ...some(2, { env: "QA" }),
    ...some(3, {}, "qa"),
  ];
  expect(under({ env: { tag_value: ["prod"] } }, account)).toMatchObject({
    additions: [],
    doubts: [
      { spelling: { text: "qa", count: 22 }, reason: expect.stringMatching(/does not allow/) },
    ],
  });
});

test.each([
  ["forbids", { tag_value: [] }, undefined],
  ["spells", { tag_key: "Team" }, ["team"]],
])("nothing is written to a key that the policy %s otherwise", (reason, entry, tags) => {
  const account = [...holding("team", { web: 9, Web: 1 }), ...holding("TEAM", { web: 2 })];
  const { additions, withheld } = under({ team: entry }, account, { tags });
  expect(additions).toEqual([]);
  expect(withheld[0].reason).toContain(reason);
});

test("a key that the policy requires is filled, however few have it", () => {
  const account = [
    ...some(5, { zone: "north" }, "north"),
    ...some(10, {}, "north"),
    ...some(99, {}),
  ];
  expect(under({ zone: {} }, account).additions).toEqual([]);
  const required = under({ zone: { report_required_tag_for: ["s3:bucket"] } }, account);
  expect(outcome(required, {}, "north")).toEqual({ zone: "north" });
});

test("a fragment prescribes no spelling and no values", () => {
  const suggestion = under(
    { TEAM: { tag_value: { "@@append": ["x"] } } },
    holding("Team", { web: 9, Web: 1 }),
  );
  expect(outcome(suggestion, { Team: "Web" })).toEqual({ Team: "web" });
});
