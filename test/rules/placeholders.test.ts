import { evaluate, onKey, onTag } from "./evaluating";

const placeholders = ["tbd", "n/a"];
const table = { by: { Id: "id" }, fill: { team: "Team" }, rows: [{ Id: "i-1", Team: "TBD" }] };
const parent = (value) => ({ inherited: [{ key: "team", value, parent: "p" }] });

test.each([
  ["a rule replaces one", { inherit: "team" }, { team: "TBD" }, parent("web"), { team: "web" }],
  ["a default replaces one", { defaults: { team: "x" } }, { team: "TBD" }, {}, { team: "x" }],
  ["one stays if nothing fills the tag", { inherit: "team" }, { team: "TBD" }, {}, { team: "TBD" }],
  ["none is inherited", { inherit: "team" }, {}, parent("TBD"), {}],
  [
    "none is copied",
    { copy_tags: { sources: "a", destination: "b" } },
    { a: "N/A" },
    {},
    { a: "N/A" },
  ],
  ["none comes from a table", { lookup: table }, {}, {}, {}],
  ["none feeds a rule", { tags: onTag("a", ".*", { b: "x" }) }, { a: "tbd" }, {}, { a: "tbd" }],
])("with placeholders, %s", (_, mapping, tags, resource, expected) => {
  const verdict = evaluate({ ...mapping, placeholders }, { ...resource, tags });
  expect([verdict.tags, verdict.conflicts]).toEqual([expected, []]);
});

test("without placeholders, TBD is a value like any other", () => {
  const resource = { ...parent("web"), tags: { team: "TBD" } };
  expect(evaluate({ inherit: "team" }, resource).tags).toEqual({ team: "TBD" });
});

const unless = ".*non-prod.*";

test.each([
  [["shop-prod-db"], { env: "prd" }],
  [["shop-non-prod-db"], {}],
  [["shop-prod-db", "non-prod"], {}],
])("unless makes a keys rule give %j the tags %j", (keyElements, expected) => {
  const keys = { ...onKey(".*-prod-.*", { env: "prd" }), unless };
  expect(evaluate({ keys }, { keyElements }).tags).toEqual(expected);
});

test("unless makes a tags rule skip a value", () => {
  const tags = { ...onTag("Name", ".*prod.*", { env: "prd" }), unless };
  const envOf = (Name) => evaluate({ tags }, { tags: { Name } }).tags.env;
  expect(["a-prod", "a-non-prod"].map(envOf)).toEqual(["prd", undefined]);
});
