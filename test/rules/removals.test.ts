import { evaluate, onKey, onTag } from "./evaluating";

const move = { sources: ["env", "environment"], destination: "env", move: true };
const sanity = { tag_name: "env", remap: { prd: "prod.*" } };

describe("move", () => {
  const mapping = { copy_tags: move, sanity, defaults: { env: "unknown" } };

  test.each([
    ["renames", { Environment: "dev" }, { env: "dev" }],
    ["renames a key that differs only in case", { ENV: "dev" }, { env: "dev" }],
    ["compares after sanity", { Environment: "Production", env: "prd" }, { env: "prd" }],
    ["takes every source that agrees", { ENV: "prod", Environment: "prd" }, { env: "prd" }],
    ["replaces the default", { Environment: "dev", env: "unknown" }, { env: "dev" }],
    ["renames the default too", { ENV: "unknown" }, { env: "unknown" }],
    ["leaves an empty source", { ENV: "", env: "dev" }, { ENV: "", env: "dev" }],
  ])("%s", (_, tags, after) => {
    const result = evaluate(mapping, { tags });
    expect([result.tags, result.conflicts]).toEqual([after, []]);
  });

  test("keeps both values when they differ, and says so", () => {
    const { changes, conflicts } = evaluate(mapping, { tags: { Environment: "dev", env: "prd" } });
    expect(changes).toEqual([]);
    expect(conflicts).toEqual([
      {
        key: "Environment",
        reason: '"Environment" is "dev" but "env" is "prd", so copy_tags[0] keeps both',
      },
    ]);
  });

  test("keeps a source that disagrees, even from remove", () => {
    const { tags } = evaluate(
      { ...mapping, remove: "env.*" },
      { tags: { ENV: "prd", Environment: "dev" } },
    );
    expect(tags).toEqual({ env: "prd", Environment: "dev" });
  });

  test("waits for all the destinations of a source", () => {
    const copy_tags = [move, { ...move, sources: "environment", destination: "stage" }];
    const { tags } = evaluate({ copy_tags }, { tags: { Environment: "dev", stage: "qa" } });
    expect(tags).toEqual({ Environment: "dev", env: "dev", stage: "qa" });
  });

  test.each([
    ["is added", { Environment: "prod" }, ["env"]],
    ["is respelt", { Environment: "prod", env: "production" }, ["env"]],
    ["holds the value already", { Environment: "prod", env: "prd" }, undefined],
  ])("names what it needs when the destination %s", (_, tags, needs) => {
    expect(evaluate(mapping, { tags }).changes[0]).toEqual({
      key: "Environment",
      oldValue: "prod",
      newValue: null,
      rule: "copy_tags[0]",
      needs,
    });
  });

  test("only copies a reserved tag, or one that the mapping fills", () => {
    const copy_tags = [
      { sources: "aws:cloudformation:stack-name", destination: "stack", move: true },
      { sources: "stack", destination: "service", move: true },
    ];
    const tags = { "aws:cloudformation:stack-name": "shop" };
    expect(evaluate({ copy_tags }, { tags }).tags).toEqual({
      ...tags,
      stack: "shop",
      service: "shop",
    });
  });
});

describe("remove", () => {
  test("spares reserved keys, destinations and defaults, but not their other spellings", () => {
    const mapping = {
      remove: ".*",
      keys: { ...onKey("x", { team: "web" }), kinds: "s3-buckets" },
      inherit: "service",
      defaults: { env: "unknown" },
    };
    const kept = { "aws:x": "1", "AWS:y": "1", team: "1", service: "1", env: "1" };
    expect(evaluate(mapping, { tags: { ...kept, ENV: "1", empty: "" } }).tags).toEqual(kept);
  });

  test("lets other rules read the tag first, and waits for all that derives from it", () => {
    const mapping = {
      copy_tags: { sources: "stage", destination: "env" },
      tags: onTag("env", "prd", { backup: "daily" }),
      defaults: { team: "unknown" },
      sanity,
      remove: "stage",
    };
    const { tags, changes } = evaluate(mapping, { tags: { Stage: "production" } });
    expect(tags).toEqual({ env: "prd", backup: "daily", team: "unknown" });
    expect(changes[0]).toMatchObject({ key: "Stage", rule: "remove[0]", needs: ["backup", "env"] });
  });

  test("does not let a placeholder that goes hide a real value that goes with it", () => {
    const mapping = {
      copy_tags: { sources: ["first", "second"], destination: "env" },
      defaults: { env: "unknown" },
      remove: ["first", "second"],
    };
    const { tags } = evaluate(mapping, { tags: { first: "unknown", second: "prd" } });
    expect(tags).toEqual({ env: "prd" });
  });

  test("gives one change, from the live value, for a tag that sanity also corrects", () => {
    const { changes, unmatched } = evaluate({ sanity, remove: "env" }, { tags: { env: "prod" } });
    expect(changes).toEqual([{ key: "env", oldValue: "prod", newValue: null, rule: "remove[0]" }]);
    expect(unmatched).toEqual([]);
  });
});
