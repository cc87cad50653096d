/** All that wait share one listener, as Node warns of a leak from the eleventh on. */
const waiting = new Set<() => void>();

function runAll(): void {
  const actions = [...waiting];
  waiting.clear();
  for (const action of actions) action();
}

/** Runs `action` when the process has nothing else left to do, unless the returned function is called first. */
export function beforeExit(action: () => void): () => void {
  if (waiting.size === 0) process.once('beforeExit', runAll);
  waiting.add(action);
  return () => {
    waiting.delete(action);
    if (waiting.size === 0) process.off('beforeExit', runAll);
  };
}
