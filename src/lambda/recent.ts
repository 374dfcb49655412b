/** Keeps what a read gave between invocations, for this long. A read that fails is not kept. */
export function keptFor<Value>(lifetimeMs: number): (read: () => Promise<Value>) => Promise<Value> {
  let kept: { at: number; value: Value } | undefined;
  return async (read) => {
    if (!kept || performance.now() - kept.at > lifetimeMs) {
      kept = { at: performance.now(), value: await read() };
    }
    return kept.value;
  };
}
