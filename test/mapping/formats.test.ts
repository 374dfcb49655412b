import { mappingOf } from "../support/mappings";
import { load } from "./files";

const JSON_TEXT = `{
  "copy_tags": [{ "sources": ["équipe"], "destination": "team" }],
  "defaults": { "budget": "5 €" }
}
`;
const YAML_TEXT = `copy_tags:
  - sources: [équipe]
    destination: team
defaults:
  budget: 5 €
`;
const MEANT = mappingOf(JSON.parse(JSON_TEXT));

const utf16 = (text) => Buffer.from(text, "utf16le");
const windows1252 = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");

describe.each([
  ["m.json", JSON_TEXT],
  ["m.yaml", YAML_TEXT],
])("%s", (name, text) => {
  test.each([
    ["UTF-8", text],
    ["UTF-8 with a mark", `\ufeff${text}`],
    ["UTF-16LE", utf16(text)],
    ["UTF-16LE with a mark", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(text).swap16()],
    ["UTF-16BE with a mark", utf16(`\ufeff${text}`).swap16()],
    ["CRLF line ends", text.replaceAll("\n", "\r\n")],
    ["CR line ends", text.replaceAll("\n", "\r")],
    ["a closing Ctrl-Z", `${text}\x1a`],
  ])("loads from %s", (_, content) => {
    expect(load(name, content)).toEqual({ mapping: MEANT, warnings: [] });
  });

  test("loads from Windows-1252, with a warning at the first such byte", () => {
    const { mapping, warnings } = load(name, windows1252(text));
    expect(mapping).toEqual(MEANT);
    expect(warnings).toEqual([expect.stringMatching(/^m\.\w+:2:(32|15): .*Windows-1252.*"é"/)]);
  });

  test("keeps its UTF-8 when a Windows-1252 byte is mixed in", () => {
    const [before, after] = text.split("€");
    const content = Buffer.concat([Buffer.from(before), Buffer.of(0x80), Buffer.from(after)]);
    expect(load(name, content)).toEqual({ mapping: MEANT, warnings: [expect.any(String)] });
  });

  test.each(["config", "config.json", "config.yml"])("loads when it is named %s", (other) => {
    expect(load(other, text).mapping).toEqual(MEANT);
  });
});

test.each(["m.json", "m.yaml"])("JSON in %s may have comments and trailing commas", (name) => {
  const text = `{ // why
    /* and how */ "remove": ["a//b",], "comment": "one", "comment": "two", "$schema": "x.json",
  }`;
  expect(load(name, text).mapping.remove).toEqual([{ pattern: "a//b" }]);
});

test("YAML values and keys stay as typed", () => {
  const values = ["00000122", "no", "1.10", "true", "0x1F", "1e3", "2026-01-02", "12:30"];
  const text = `defaults:\n${values.map((value) => `  ${value}: ${value}\n`).join("")}`;
  expect(load("m.yaml", text).mapping.defaults).toEqual(
    values.map((value) => ({ name: value, value })),
  );
});

test("a YAML null that is spelt out stays as typed, with a warning", () => {
  expect(load("m.yaml", "keys: null\ndefaults: { env: null }")).toEqual({
    mapping: mappingOf({ defaults: { env: "null" } }),
    warnings: [
      'm.yaml:2:18: defaults.env: null is read as the text "null". Quote it if you mean that.',
    ],
  });
});

test("JSON numbers and booleans stay as typed", () => {
  const text = '{"defaults": {"a": 1.10, "b": 12345678901234567890, "c": true}}';
  expect(load("m.json", text).mapping.defaults.map(({ value }) => value)).toEqual([
    "1.10",
    "12345678901234567890",
    "true",
  ]);
});

test.each([
  [
    "m.json",
    '{"sanity": {"tag_name": "v", "remap": {"b": "x", "10": null, "__proto__": [], "2": "x"}}}',
  ],
  ["m.yaml", "sanity:\n  tag_name: v\n  remap:\n    b: x\n    10:\n    __proto__: []\n    2: x"],
])("remap keeps the order of %s, whatever its keys", (name, text) => {
  const { mapping, warnings } = load(name, text);
  expect(mapping.sanity[0].remap.map(({ value }) => value)).toEqual(["b", "10", "__proto__", "2"]);
  expect(warnings).toEqual([]);
});

test("YAML anchors and merge keys are resolved", () => {
  const text = `
keys:
  - &base { pattern: a, kinds: &kinds [s3-buckets], destination: { name: env, value: prd } }
  - { pattern: b, <<: *base }
  - { <<: [{ pattern: c }, *base], kinds: elasticsearch }
exclude: { kinds: *kinds }`;
  const { keys, exclude } = load("m.yaml", text).mapping;
  expect(keys.map(({ pattern, kinds }) => [pattern, ...kinds])).toEqual([
    ["a", "s3-buckets"],
    ["b", "s3-buckets"],
    ["c", "elasticsearch"],
  ]);
  expect(exclude).toEqual([{ kinds: ["s3-buckets"] }]);
});

test("document markers around a YAML mapping are no second document", () => {
  expect(load("m.yaml", `---\n${YAML_TEXT}---\n`).mapping).toEqual(MEANT);
});

test.each([
  ["true", true],
  ["Yes", true],
  ["false", false],
  ["no", false],
])("move: %s is %s", (word, move) => {
  const text = `copy_tags: { sources: a, destination: b, move: ${word} }`;
  expect(load("m.yaml", text).mapping.copy_tags[0].move).toBe(move);
});

test("escaped slashes, empty lists and a source that matches its destination all load", () => {
  const text = String.raw`{
    "Copy_Tags": [{"Sources": ["env", "env.*"], "Destination": "env"}],
    "keys": [{"pattern": ".*\/ecs-.*", "destination":[{"name": "team", "value": "web"}]}],
    "tags": null,
    "sanity": [{"tag_name": "team", "remap": {"web": [], "data":[]}}]
  }`;
  expect(load("config.json", text)).toMatchObject({
    mapping: {
      copy_tags: [{ sources: ["env", "env.*"] }],
      keys: [{ pattern: ".*/ecs-.*" }],
      tags: [],
      sanity: [
        {
          remap: [
            { value: "web", patterns: [] },
            { value: "data", patterns: [] },
          ],
        },
      ],
    },
    warnings: [],
  });
});
