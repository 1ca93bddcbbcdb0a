// Lets the event loop turn, in Node and in browsers.

let latest: Promise<void> | undefined;

/**
 * Settles once timers, signals, messages and finished writes have had their turn. Callers queue up,
 * or else the slices of all running tasks would add up between two turns.
 */
export function eventLoopTurn(): Promise<void> {
  latest = latest ? latest.then(nextTurn) : nextTurn();
  return latest;
}

function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") setImmediate(resolve);
    else {
      // Browsers hold a chain of timers back by 4 ms each, but not a message.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(undefined);
    }
  });
}

/** A timer set further ahead would fire at once. */
export const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;
