const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** They share one listener, as Node warns of more than ten. */
const cleanUps = new Set<() => void>();

function listen(method: 'on' | 'off'): void {
  process[method]('exit', cleanUpAll);
  for (const signal of SIGNALS) process[method](signal, interrupted);
}

function cleanUpAll(): void {
  const latestFirst = [...cleanUps].reverse();
  cleanUps.clear();
  listen('off');
  for (const cleanUp of latestFirst) cleanUp();
}

function interrupted(signal: NodeJS.Signals): void {
  cleanUpAll();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

/**
 * Runs `cleanUp` if the process is interrupted or crashes, until the returned function is called. The process still
 * dies of the signal, as that is what makes a shell's loop stop.
 */
export function onInterrupt(cleanUp: () => void): () => void {
  if (cleanUps.size === 0) listen('on');
  cleanUps.add(cleanUp);
  return () => {
    if (cleanUps.delete(cleanUp) && cleanUps.size === 0) listen('off');
  };
}
