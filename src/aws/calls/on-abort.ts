const listenersBySignal = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Listens for the signal, and gives the function that stops listening. A signal searches its whole
 * list at each change, and thousands of calls wait on one, so they share a single entry there.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = listenersBySignal.get(signal) ?? new Set();
  listenersBySignal.set(signal, listeners);
  if (listeners.size === 0) signal.addEventListener("abort", notifyAll);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    // The signal may be the caller's, and outlive the run.
    if (listeners.size === 0) signal.removeEventListener("abort", notifyAll);
  };
}

function notifyAll(this: AbortSignal): void {
  for (const listener of listenersBySignal.get(this) ?? []) listener();
}
