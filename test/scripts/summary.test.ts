import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../support/root";
import { run } from "../support/run";

const PASS = 'test("a", () => {});';

test.each([
  ["all pass", [PASS], "1 passed, 0 failed", 0],
  [
    "a test is skipped",
    [`${PASS} test.skip("b", () => {}); test.todo("c");`],
    "1 passed, 0 failed, 2 skipped",
    1,
  ],
  [
    "a test fails and a suite cannot load",
    [`${PASS} test("b", () => { throw 1; });`, "throw 1;"],
    "1 passed, 2 failed",
    1,
  ],
])("CI's last line has jest's real counts when %s", async (_, suites, line, code) => {
  const cwd = mkdtempSync(join(tmpdir(), "tag-policy-test-"));
  const node = (...args: string[]) => run(process.execPath, args, { cwd, env: process.env });
  try {
    writeFileSync(join(cwd, "package.json"), '{ "jest": { "transform": {} } }');
    suites.forEach((text, index) => writeFileSync(join(cwd, `${index}.test.js`), text));
    await node(join(ROOT, "node_modules/jest/bin/jest.js"), "-i", "--json", "--outputFile=results");

    const summary = await node(join(ROOT, "test/support/jest/summary.js"), "results");
    expect(summary).toMatchObject({ stdout: `${line}\n`, code });
  } finally {
    rmSync(cwd, { recursive: true });
  }
});
