import { parseDuration, parseSpan } from "../src/duration";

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

test("a span of the past may also have days and weeks", () => {
  const hours = ["1d", "1d12h", "8w", "1y", "1day", "2026-03-02"].map(
    (text) => parseSpan(text) / 3_600_000,
  );
  expect(hours).toEqual([24, 36, 1344, NaN, NaN, NaN]);
});
