import { compileRules } from "../../src/rules";
import { mappingOf } from "../support/mappings";
import { evaluate, onKey, onTag, subjectOf } from "./evaluating";

describe("template", () => {
  const mapping = (destination) => ({
    keys: [
      { pattern: "(?P<team>[a-z]+)-(\\w+?)(-eu)?", destination: { name: "out", ...destination } },
      onKey(".*", { out: "next rule" }),
    ],
    sanity: { tag_name: "out", remap: { prd: "prod" } },
  });

  test.each([
    [{ template: "${team}" }, "Web"],
    [{ template: "${2}" }, "prd"],
    [{ template: "${1}/${2}${3}" }, "Web/prod"],
    [{ template: "${0}" }, "Web-prod"],
    [{ template: "${3}" }, "next rule"],
    [{ value: "${1}" }, "${1}"],
  ])("%j gives %j", (destination, out) => {
    expect(evaluate(mapping(destination), { keyElements: ["Web-prod"] }).tags).toEqual({ out });
  });

  test("reads a tag's value, and does not expand what it finds there", () => {
    const tags = {
      source: { name: "Name", value: "x-(.*)" },
      destination: { name: "out", template: "${1}" },
    };
    expect(evaluate({ tags }, { tags: { Name: "x-${0}$&" } }).tags.out).toBe("${0}$&");
  });
});

describe("kinds", () => {
  const kinds = "s3-buckets";
  const resource = {
    keyElements: ["name"],
    tags: { old: "value" },
    inherited: [{ key: "new", value: "x", parent: "p" }],
  };

  test.each([
    { copy_tags: { sources: "old", destination: "new", move: true, kinds } },
    { tags: { ...onTag("old", ".*", { new: "x" }), kinds } },
    { keys: { ...onKey(".*", { new: "x" }), kinds } },
    { inherit: { name: "new", kinds } },
    { sanity: { tag_name: "old", otherwise: "x", kinds } },
    { remove: { pattern: "old", kinds } },
  ])("limits %j", (mapping) => {
    expect(evaluate(mapping, { ...resource, kind: "s3-buckets" }).changes).not.toEqual([]);
    expect(evaluate(mapping, { ...resource, kind: "ec2-instances" }).changes).toEqual([]);
  });

  test("lets a kind have a sanity entry of its own, ahead of the general one", () => {
    const sanity = [
      { tag_name: "env", otherwise: "special", kinds },
      { tag_name: "env", otherwise: "general" },
    ];
    const envOf = (kind) => evaluate({ sanity }, { kind, tags: { env: "x" } }).tags.env;
    expect([envOf("s3-buckets"), envOf("ec2-instances")]).toEqual(["special", "general"]);
  });
});

describe("otherwise", () => {
  const mapping = (otherwise) => ({
    defaults: { env: "unknown" },
    sanity: { tag_name: "env", remap: { prd: "prod.*" }, otherwise },
  });

  test.each([
    ["other", "qa", "other"],
    ["other", "prod", "prd"],
    ["other", "unknown", "unknown"],
    ["other", "", "unknown"],
    ["unknown", "qa", "unknown"],
    ["production", "qa", "prd"],
  ])("%j turns %j into %j", (otherwise, env, after) => {
    const { tags, unmatched } = evaluate(mapping(otherwise), { tags: { env } });
    expect([tags.env, unmatched]).toEqual([after, []]);
  });
});

describe("inherit", () => {
  const mapping = {
    keys: onKey("dev", { env: "dev" }),
    inherit: "env",
    defaults: { env: "unknown", team: "unknown" },
    sanity: { tag_name: "env", remap: { prd: "prod" } },
  };
  const offer = (value) => [{ key: "env", value, parent: "i-9" }];
  const unread = [{ key: "env", problem: "its parent could not be read" }];

  test("names the parent, and passes the value through sanity", () => {
    expect(evaluate(mapping, { inherited: offer("prod") }).changes[0]).toMatchObject({
      newValue: "prd",
      rule: "inherit[0]",
      source: "i-9",
    });
  });

  test.each([
    ["yields to the resource's own value", { tags: { env: "qa" }, inherited: offer("prd") }, "qa"],
    ["yields to keys", { keyElements: ["dev"], inherited: offer("prd") }, "dev"],
    ["replaces the default", { tags: { env: "unknown" }, inherited: offer("prd") }, "prd"],
    ["leaves an orphan to the default", {}, "unknown"],
    ["needs no parent if keys decide", { keyElements: ["dev"], inherited: unread }, "dev"],
  ])("%s", (_, resource, env) => {
    expect(evaluate(mapping, resource)).toMatchObject({ tags: { env }, conflicts: [] });
  });

  test.each([{}, { env: "" }, { env: "unknown" }])(
    "leaves %j alone, and reports it, when the parent's value cannot be told",
    (tags) => {
      const result = evaluate(mapping, { tags, inherited: unread });
      expect(result.tags).toEqual({ ...tags, team: "unknown" });
      expect(result.conflicts).toEqual([{ key: "env", reason: "its parent could not be read" }]);
    },
  );
});

describe("exclude", () => {
  const rules = compileRules(
    mappingOf({
      exclude: [
        { kinds: "elasticsearch" },
        { kinds: "s3-buckets", id: "cdk-.*" },
        { tag: { name: "frozen" } },
        { id: "i-2", tag: { name: "env", value: "prd|stg" } },
      ],
    }),
  );

  test.each([
    [{ kind: "elasticsearch" }, true, true],
    [{ kind: "s3-buckets", id: "CDK-assets" }, true, true],
    [{ kind: "s3-buckets", id: "my-cdk-assets" }, false, false],
    [{ id: "cdk-assets" }, false, false],
    [{ tags: { frozen: "" } }, false, true],
    [{ tags: { Frozen: "yes" } }, false, false],
    [{ id: "i-2", tags: { env: "PRD" } }, false, true],
    [{ id: "i-2", tags: { env: "dev" } }, false, false],
    [{ id: "i-3", tags: { env: "prd" } }, false, false],
  ])("%j: unread %s, excluded %s", (resource, byId, excluded) => {
    const subject = subjectOf(resource);
    expect(rules.excludesId(subject.kind, subject.id)).toBe(byId);
    expect(rules.excludes(subject)).toBe(excluded);
  });

  test("excludes a whole kind only if nothing else must match", () => {
    const kinds = ["elasticsearch", "s3-buckets", "ec2-instances"];
    expect(kinds.filter((kind) => rules.excludesKind(kind))).toEqual(["elasticsearch"]);
  });
});
