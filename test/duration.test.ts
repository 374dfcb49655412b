import { parseDuration } from "../src/duration";

test.each([
  ["90s", 90_000],
  ["1h30m", 5_400_000],
  ["1.5s", 1500],
  ["250ms", 250],
  ["9999h", 2 ** 31 - 1],
])("%s is %i ms", (text, ms) => {
  expect(parseDuration(text, "timeout")).toBe(ms);
});

test.each(["", "90", 90, "0s", "-5s", "1d", "1h and a bit"])("%j is refused", (text) => {
  expect(() => parseDuration(text, "timeout")).toThrow(/^timeout is .* such as "90s"/);
});
