import { readFileSync } from "node:fs";
import { MANUAL, withCurrentTable } from "../../scripts/write-options-manual";

test("the manual's table is that of the declarations (npm run docs:options)", () => {
  const page = readFileSync(MANUAL, "utf8");
  expect(page).toBe(withCurrentTable(page));
});
