import { suggestMapping } from "../../src/suggest";
import { holding, outcome, some } from "./accounts";

const ENV = holding("env", { prod: 30, dev: 20 });

test.each(["Env", "environment", "Enviroment", "evn", "enb", "Stage"])(
  "%j is copied to env",
  (key) => {
    const suggestion = suggestMapping([...ENV, ...holding(key, { Production: 4, dev: 2 })]);
    expect(suggestion.mapping.copy_tags).toEqual([{ sources: [key], destination: "env" }]);
    expect(outcome(suggestion, { [key]: "Production" })).toEqual({
      [key]: "Production",
      env: "prod",
    });
  },
);

test.each([
  ["a synonym with other values", holding("stage", { build: 9, deploy: 9 }), /little in common/],
  ["another case with other values", holding("ENV", { a: 3, b: 3, c: 3 }), /little in common/],
  ["a name that disagrees", some(5, { env: "prod", environment: "dev" }), /different values/],
])("%s is left to a person", (_, others, reason) => {
  const { mapping, doubts } = suggestMapping([...ENV, ...others]);
  expect(mapping.copy_tags).toEqual([]);
  expect(doubts).toMatchObject([{ reason: expect.stringMatching(reason) }]);
});

test("a name is not copied if its pattern would also match one that means something else", () => {
  const others = [...holding("Stage", { build: 9 }), ...holding("stage", { prod: 12 })];
  expect(outcome(suggestMapping([...ENV, ...others]), { Stage: "build" })).toEqual({
    Stage: "build",
  });
});

test.each(["owner2", "owner-b", "ownerb", "co-owner"])("%j is not a spelling of owner", (key) => {
  const account = [...holding("owner", { web: 30 }), ...holding(key, { web: 3 })];
  expect(suggestMapping(account).mapping.copy_tags).toEqual([]);
});

test("it picks categories, not identifiers or the tags of AWS and other software", () => {
  const account = Array.from({ length: 40 }, (_, index) =>
    some(1, {
      env: "prod",
      tier: index % 2 ? "gold" : "silver",
      Name: `web-${index % 2}`,
      ticket: `T-${index}`,
      launched: `2024-01-0${index % 3}`,
      "aws:autoscaling:groupName": "web",
      "kubernetes.io/role": "node",
      "elasticbeanstalk:environment-name": "shop",
    }),
  );
  expect(suggestMapping(account.flat()).tags).toEqual(["env", "tier"]);
});

test("asked-for tags are the only ones, and their spelling is the destination", () => {
  const account = [...holding("Environment", { prod: 30 }), ...holding("team", { web: 30 })];
  const { tags, mapping } = suggestMapping(account, { tags: ["env"] });
  expect(tags).toEqual(["env"]);
  expect(mapping.copy_tags).toEqual([{ sources: ["Environment"], destination: "env" }]);
});

test.each([
  ["envs2", /No resource has a tag "envs2". The nearest is "env"/],
  ["projects", /The nearest is "project"/],
  ["aws:createdBy", /AWS's own/],
])("asking for %j is an error", (key, message) => {
  const account = [...ENV, ...some(5, { "aws:createdBy": "me", project: "web" })];
  expect(() => suggestMapping(account, { tags: [key] })).toThrow(message);
});

test("unrelated names with the same values are left to a person", () => {
  const { tags, doubts } = suggestMapping([...ENV, ...holding("tier", { prod: 5, dev: 5 })]);
  expect(tags).toEqual(["env"]);
  expect(doubts).toMatchObject([{ spelling: { text: "tier" }, resembles: { text: "env" } }]);
});
