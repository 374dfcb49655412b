import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { parse } from "yaml";
import { KIND_NAMES } from "../../src/kinds";
import { mappingJsonSchema } from "../../src/mapping/json-schema";
import { load, problemsOf } from "./files";

const read = (path) => parse(readFileSync(join(__dirname, "../..", path), "utf8"));
const shipped = read("mapping.schema.json");
const isValid = new Ajv({ strictTypes: false }).compile(shipped);

test("mapping.schema.json is current (if not: npm run schema)", () => {
  expect(shipped).toEqual(mappingJsonSchema(KIND_NAMES));
});

test.each([
  read("examples/mapping.yaml"),
  read("test/mapping/fixtures/canonical.json"),
  { $schema: "./mapping.schema.json", comment: ["a", "b"], keys: null },
  { copyTags: { sources: "a", destination: "b", comment: "why" } },
  { sanity: [{ tagName: "v", remap: { 1.1: [1.1], new: null } }], defaults: { backup: true } },
])("the schema and the reader both accept sample %#", (sample) => {
  expect(isValid(sample)).toBe(true);
  expect(load("m.json", JSON.stringify(sample)).warnings).toEqual([]);
});

test.each([
  { exlude: [] },
  { exclude: [{}] },
  { exclude: [{ kinds: ["s3"] }] },
  { exclude: [{ kinds: [] }] },
  { copy_tags: [{ sources: ["a"] }] },
  { copy_tags: [{ sources: ["a"], destination: "b", move: "maybe" }] },
  { keys: [{ pattern: "a", destination: [{ name: "b" }] }] },
  { keys: [{ pattern: "a", destination: [{ name: "b", value: "c", template: "d" }] }] },
  { sanity: [{ remap: {} }] },
  { defaults: { env: ["a"] } },
  { remove: [{ kinds: "s3-buckets" }] },
  { examples: [{ expected: { a: "b" } }] },
])("the schema and the reader both refuse %j", (sample) => {
  expect(isValid(sample)).toBe(false);
  expect(problemsOf(() => load("m.json", JSON.stringify(sample)))).toHaveLength(1);
});
