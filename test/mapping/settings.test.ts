import { join, relative } from "node:path";
import { filesOf } from "../../src/mapping/files";
import { folder, load, problemsOf } from "./files";

const settingsOf = (text) => load("m.yaml", `settings: ${text}`).mapping.settings;

test.each([
  [
    "{ kinds: all, regions: [eu-west-1, us-east-1] }",
    { kinds: "all", regions: ["eu-west-1", "us-east-1"] },
  ],
  ["{ kinds: s3-buckets, maxResources: 50 }", { kinds: ["s3-buckets"], max_resources: "50" }],
  [
    "{ max_resources: 5%, costs: s3://exports/cur }",
    { max_resources: "5%", costs: "s3://exports/cur" },
  ],
])("settings %s load", (text, expected) => {
  expect(settingsOf(text)).toEqual(expected);
});

test("a relative path in settings starts at the mapping's folder, and is no source", () => {
  const { mapping } = load("m.yaml", "settings: { costs: bill, journal: runs }");
  const [costs, journal] = ["bill", "runs"].map((name) => relative(".", join(folder, name)));
  expect(mapping.settings).toEqual({ costs, journal });
  expect(filesOf(mapping)).toEqual([]);
});

test.each([
  ["{ max_resource: 1 }", 'Did you mean "max_resources"?'],
  ["{ profile: prod }", 'unknown field "profile"'],
  ["{ kinds: [] }", "settings.kinds"],
])("settings %s are refused", (text, problem) => {
  expect(problemsOf(() => settingsOf(text))).toEqual([expect.stringContaining(problem)]);
});
