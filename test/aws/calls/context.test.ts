import { getEventListeners } from "node:events";
import { createContext } from "../../../src/aws/calls/context";

test("many accounts share one listener on the caller's signal, and leave none behind", () => {
  const controller = new AbortController();
  const { signal } = controller;
  createContext({ signal }).release();
  const [done, ...running] = Array.from({ length: 20 }, () => createContext({ signal }));
  done.release();
  expect(getEventListeners(signal, "abort")).toHaveLength(1);

  controller.abort();

  expect([done, ...running].filter((it) => it.signal.aborted)).toEqual(running);
  for (const context of running) context.release();
  expect(getEventListeners(signal, "abort")).toEqual([]);
});
