import fc from "fast-check";
import { compilePattern, quotePattern } from "../../src/mapping/pattern";
import { coverFinder } from "../../src/rules/lint/covering";
import { compilePatternSet } from "../../src/rules/pattern-set";

const joined = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { maxLength }).map((list) => list.join(""));

const PIECES = String.raw`.* .* .* .* a k K - . .+ \. \\ * | $ ^ \b [.*] [|] (a|k) (?-i) (?s) \Q é`;
const patterns = joined(PIECES.split(" "), 4).filter((pattern) => {
  try {
    return Boolean(compilePattern(pattern));
  } catch {
    return false;
  }
});
const texts = joined(["a", "A", "k", "K", "-", ".", "*", "\\", "|", "\n", "É"], 4);

const sampledPatterns = [...fc.sample(patterns, { seed: 1, numRuns: 300 }), ".*k.*", "^.*\\bA.*$"];
const sampledTexts = fc.sample(texts, { seed: 2, numRuns: 200 });
const compiled = sampledPatterns.map(compilePattern);
const matchesOf = new Map(
  sampledTexts.map((text) => [text, compiled.flatMap((it, i) => (it.matches(text) ? [i] : []))]),
);

test("a set of patterns answers as its patterns do one by one", () => {
  const match = compilePatternSet(sampledPatterns);
  expect(new Map(sampledTexts.map((text) => [text, match(text)]))).toEqual(matchesOf);
});

test("a pattern that is said to cover another matches all that the other does", () => {
  const coversOf = coverFinder(sampledPatterns.map((pattern, index) => ({ pattern, index })));
  const oneLine = [...matchesOf].filter(([text]) => !text.includes("\n"));
  const matchSets = oneLine.map(([, indexes]) => new Set(indexes));
  const pairs = sampledPatterns.flatMap((pattern, index) =>
    coversOf(pattern).map((cover) => ({ pattern, index, cover })),
  );
  const invented = pairs.filter(({ index, cover }) =>
    matchSets.some((found) => found.has(index) && !found.has(cover.index)),
  );
  expect(invented).toEqual([]);
  expect(pairs.some(({ pattern, cover }) => ![pattern, ".*"].includes(cover.pattern))).toBe(true);
});

test("a quoted literal matches itself, and no longer text", () => {
  fc.assert(
    fc.property(fc.oneof(texts, fc.string({ unit: "binary-ascii" })), (literal) => {
      const pattern = compilePattern(quotePattern(literal));
      expect([pattern.matches(literal), pattern.matches(`${literal}x`)]).toEqual([true, false]);
    }),
    { seed: 3 },
  );
});
