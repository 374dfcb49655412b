const listenersBySignal = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Listens for the signal, and gives the function that stops listening. A signal searches its whole
 * list at each change, and thousands of calls wait on one, so they share a single entry there.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = listenersBySignal.get(signal) ?? listenTo(signal);
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function listenTo(signal: AbortSignal): Set<() => void> {
  const listeners = new Set<() => void>();
  listenersBySignal.set(signal, listeners);
  signal.addEventListener("abort", () => {
    for (const listener of listeners) listener();
  });
  return listeners;
}
