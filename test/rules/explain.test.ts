import { explain, runExamples } from "../../src/rules";
import { mappingOf } from "../support/mappings";
import { onKey, onTag, subjectOf } from "./evaluating";

const input = {
  copy_tags: { sources: ["environment", "stage"], destination: "env", move: true },
  tags: onTag("Name", ".*dev.*", { env: "dev", team: "web" }),
  keys: onKey(".*", { env: "stg" }),
  inherit: "service",
  defaults: { service: "unknown" },
  sanity: [
    { tag_name: "env", remap: { prd: "prod" } },
    { tag_name: "team", remap: { web: [] } },
    { tag_name: "team", remap: { operations: "ops" } },
  ],
  remove: "aws:.*|team",
  exclude: { id: "frozen" },
};
const mapping = mappingOf(input);
const about = (key, resource) =>
  explain(mapping, subjectOf(resource)).tags.find((tag) => tag.key === key);

describe("explain", () => {
  const resource = {
    keyElements: ["key"],
    tags: { Environment: "prod", Stage: "qa", Name: "dev-1", team: "ops", "aws:x": "1" },
  };

  test("gives the winner, and each loser once, in their order", () => {
    const reason = 'copy_tags[0] came first, reading "Environment"';
    expect(about("env", resource)).toMatchObject({
      oldValue: null,
      newValue: "prd",
      change: { rule: "copy_tags[0]", respelt: { from: "prod", rule: "sanity[0]" } },
      lost: [
        { rule: "copy_tags[0]", source: "Stage", value: "qa", reason },
        { rule: "tags[0]", source: "Name", value: "dev", reason },
        { rule: "keys[0]", source: "key", value: "stg", reason },
      ],
    });
  });

  test("says why a tag stays as it is", () => {
    expect(about("team", resource)).toEqual({
      key: "team",
      oldValue: "ops",
      newValue: "ops",
      unmatched: true,
      conflicts: [],
      lost: [
        { rule: "tags[0]", source: "Name", value: "web", reason: "the tag is already set" },
        { rule: "remove[0]", value: null, reason: "the mapping itself fills this tag" },
        { rule: "sanity[2]", value: "operations", reason: expect.stringContaining("sanity[1]") },
      ],
    });
    expect(about("aws:x", resource).lost[0].reason).toBe("the tag is reserved by AWS");
  });

  test("shows a rename, and one that cannot finish", () => {
    expect(about("Environment", resource)).toMatchObject({ newValue: null, lost: [] });
    expect(about("Stage", resource)).toMatchObject({
      newValue: "qa",
      conflicts: [expect.stringContaining("keeps both")],
    });
  });

  test("shows that a default is held back while the parent is unread", () => {
    expect(about("service", { inherited: [{ key: "service", problem: "unread" }] })).toMatchObject({
      newValue: null,
      conflicts: ["unread"],
      lost: [{ rule: "defaults.service" }],
    });
  });

  test("names the entry that excludes a resource, and changes nothing", () => {
    const { excludedBy, tags } = explain(mapping, subjectOf({ ...resource, id: "frozen" }));
    expect(excludedBy).toBe("exclude[0]");
    expect(Object.fromEntries(tags.map((tag) => [tag.key, tag.newValue]))).toEqual(resource.tags);
  });
});

describe("examples", () => {
  const run = (example) =>
    runExamples(mappingOf({ ...input, examples: { kind: "ebs-volumes", ...example } }))[0];

  test("pass when the tags that they name are as expected", () => {
    const example = {
      name: "rename",
      tags: { Stage: "prod", other: "x" },
      parent_tags: { service: "shop" },
      expected: { env: "prd", service: "shop" },
      absent: "Stage",
    };
    expect(run(example)).toEqual({ path: "examples[0]", name: "rename", mismatches: [] });
  });

  test("list each tag that is wrong, missing or left over", () => {
    const example = {
      key_elements: "key",
      tags: { old: "x" },
      expected: { env: "prd", team: "web" },
      absent: "old",
    };
    expect(run(example).mismatches).toEqual([
      { key: "env", expected: "prd", actual: "stg", rule: "keys[0]" },
      { key: "team", expected: "web", actual: null },
      { key: "old", expected: null, actual: "x" },
    ]);
  });

  test("honour exclude, with the first key element as the id", () => {
    expect(run({ key_elements: "frozen", absent: "env" })).toMatchObject({
      excludedBy: "exclude[0]",
      mismatches: [],
    });
  });
});
