import { Pacer } from "../../../src/aws/calls/pacer";

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** How many turns an eager caller gets in the given time on the test's clock. */
async function turnsIn(seconds: number, pacer: Pacer, afterEach = () => {}) {
  const controller = new AbortController();
  let turns = 0;
  const caller = (async () => {
    for (await pacer.turn(controller.signal); !controller.signal.aborted; turns++) {
      afterEach();
      await pacer.turn(controller.signal);
    }
  })();
  await jest.advanceTimersByTimeAsync(seconds * 1000 + 1);
  controller.abort();
  await caller;
  return turns;
}

test("keeps to the published rate, with less than the whole burst", async () => {
  expect(await turnsIn(10, new Pacer({ perSecond: 5 }))).toBe(4 + 50);
  expect(await turnsIn(10, new Pacer({ perSecond: 10, burst: 100 }))).toBe(80 + 100);
});

test("slows down once for calls throttled together, and recovers to the published rate", async () => {
  const pacer = new Pacer({ perSecond: 10 });
  const startedAt = performance.now();
  jest.advanceTimersByTime(50);
  for (let call = 0; call < 8; call++) pacer.throttled(startedAt);
  expect(await turnsIn(10, pacer)).toBeCloseTo(70, -0.5);
  await turnsIn(10, pacer, () => pacer.succeeded());
  expect(await turnsIn(10, pacer, () => pacer.succeeded())).toBeCloseTo(100, -0.5);
});

test("a caller whose read has gone stale leaves its turn to the next", async () => {
  const pacer = new Pacer({ perSecond: 1 });
  const { signal } = new AbortController();
  await pacer.turn(signal);
  const served = jest.fn();
  for (let n = 0; n < 5; n++) void pacer.turn(signal, performance.now() + 500);
  void pacer.turn(signal).then(served);
  await jest.advanceTimersByTimeAsync(1001);
  expect(served).toHaveBeenCalled();
});
