const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs `cleanUp` if the process is interrupted or crashes, until the returned function is called. The process still
 * dies of the signal, as that is what makes a shell's loop stop.
 */
export function onInterrupt(cleanUp: () => void): () => void {
  const release = (): void => {
    process.off('exit', cleanUp);
    for (const signal of SIGNALS) process.off(signal, interrupted);
  };
  const interrupted = (signal: NodeJS.Signals): void => {
    release();
    cleanUp();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.on('exit', cleanUp);
  for (const signal of SIGNALS) process.on(signal, interrupted);
  return release;
}
