// Usage: summary.js JEST-RESULTS.json. Prints the counts, and fails unless every test ran and passed.
const { existsSync, readFileSync } = require("node:fs");

const path = process.argv[2];
if (existsSync(path)) {
  const results = JSON.parse(readFileSync(path, "utf8"));
  const passed = results.numPassedTests;
  // A suite that could not load has no tests to count, but must not read as "0 failed".
  const failed = results.numFailedTests + results.numRuntimeErrorTestSuites;
  const skipped = results.numPendingTests + results.numTodoTests;
  console.log(`${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ""}`);
  process.exitCode = results.success && passed > 0 && failed + skipped === 0 ? 0 : 1;
} else {
  console.log("jest stopped before it had any results.");
  process.exitCode = 1;
}
