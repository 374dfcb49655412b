import { generateAccount } from "../../bench/suggest/generate";
import { HELD_OUT } from "../../bench/suggest/held-out";
import { Score, scoreAccount, scoreVocabularies } from "../../bench/suggest/score";
import { TUNING } from "../../bench/suggest/tuning";
import { mappingOf } from "../support/mappings";

test("on held-out vocabularies, 99% of changes are right and 80% of misspelt tags mended", () => {
  const score = scoreVocabularies(HELD_OUT, 1);
  expect(score.share("right")).toBeGreaterThanOrEqual(0.99);
  expect(score.share("mended")).toBeGreaterThanOrEqual(0.8);
});

test("the score fails a mapping that merges look-alikes and mends little", () => {
  const score = new Score();
  const careless = mappingOf({ sanity: [{ tag_name: "env", remap: { prod: [".*prod.*"] } }] });
  scoreAccount(generateAccount(TUNING.shop, 1000, 1), score, careless);
  expect(score.share("right")).toBeLessThan(0.99);
  expect(score.share("mended")).toBeLessThan(0.8);
});
