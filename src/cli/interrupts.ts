// What Ctrl+C, or a scheduler's SIGTERM, does to a command.

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const cancelListeners = new Set<() => void>();

/** The first signal calls `cancel`, and a second ends the process at once. Returns what stops listening. */
export function onInterrupt(cancel: () => void): () => void {
  for (const signal of SIGNALS) process.once(signal, cancel);
  cancelListeners.add(cancel);
  return () => {
    for (const signal of SIGNALS) process.off(signal, cancel);
    cancelListeners.delete(cancel);
  };
}

/**
 * For computing that takes no pause, and so could not hear Ctrl+C: meanwhile it ends the process at once. Whatever is
 * written in here must go through `writeOutputs`.
 */
export async function abruptly<T>(work: () => T | Promise<T>): Promise<T> {
  const taken = [...cancelListeners];
  for (const listener of taken) for (const signal of SIGNALS) process.off(signal, listener);
  try {
    return await work();
  } finally {
    for (const listener of taken) for (const signal of SIGNALS) process.once(signal, listener);
  }
}

/** Ctrl+C does not end the process until `work` is done, so that no half-written file stays behind. */
export async function uninterrupted<T>(work: () => Promise<T>): Promise<T> {
  if (SIGNALS.some((signal) => process.listenerCount(signal) > 0)) return work();
  let heard: NodeJS.Signals | undefined;
  const hear = (signal: NodeJS.Signals) => (heard = signal);
  for (const signal of SIGNALS) process.on(signal, hear);
  try {
    return await work();
  } finally {
    for (const signal of SIGNALS) process.off(signal, hear);
    if (heard) process.kill(process.pid, heard);
  }
}
