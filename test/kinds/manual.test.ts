import { readFileSync } from "node:fs";
import { MANUAL, withCurrentTables } from "../../scripts/write-kinds-manual";

test("the manual's tables are those of the adapters (npm run docs:kinds)", () => {
  const page = readFileSync(MANUAL, "utf8");

  expect(page).toBe(withCurrentTables(page));
});
