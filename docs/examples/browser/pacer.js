const SLICE_MILLISECONDS = 12;

/** A message, unlike a timer, is not delayed when the tab is in the background. */
function nextTask() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  }).finally(() => port1.close());
}

/** Gives a function that returns a promise to wait for when a slice of time is used up, and otherwise nothing. */
export function createPacer() {
  let since = performance.now();
  return () => {
    if (performance.now() - since < SLICE_MILLISECONDS) return undefined;
    return nextTask().then(() => (since = performance.now()));
  };
}
