import { readFile } from "node:fs/promises";

test("Node's own errors are Errors, as they are outside jest, and of no narrower class", async () => {
  const error = await readFile("no such file").catch((caught: unknown) => caught);
  expect([error instanceof Error, error instanceof TypeError]).toEqual([true, false]);
});
