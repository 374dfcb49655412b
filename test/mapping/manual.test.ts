import { readFileSync } from "node:fs";
import { join } from "node:path";
import { KIND_NAMES, kindNamed } from "../../src/kinds";
import { lintMapping, runExamples } from "../../src/rules";
import { load, problemsOf } from "./files";

const read = (path) => readFileSync(join(__dirname, "../..", path), "utf8");
const manual = read("docs/mapping.md");
const blocksOf = (language) =>
  Array.from(manual.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms")), (it) => it[1]);

test.each([read("examples/mapping.yaml"), ...blocksOf("yaml")])(
  "published mapping %# passes its own examples, and draws no finding",
  (text) => {
    const { mapping, warnings } = load("m.yaml", text);
    const refusal = (kind, key, value) => kindNamed(kind).limits.refusal(key, value);
    expect(mapping.examples).not.toEqual([]);
    expect(runExamples(mapping).flatMap(({ mismatches }) => mismatches)).toEqual([]);
    expect([...warnings, ...lintMapping(mapping, { kinds: KIND_NAMES, refusal })]).toEqual([]);
  },
);

test("the manual's faulty mapping draws the problems that it shows", () => {
  const [, ...shown] = blocksOf("text")[0].trimEnd().split("\n  ");
  expect(problemsOf(() => load("config.json", blocksOf("json")[0]))).toEqual(shown);
});
