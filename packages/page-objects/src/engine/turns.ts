let lastTurn: Promise<unknown> = Promise.resolve();

/** Runs `work` once all work handed in before it has ended, so that calls take effect in the order they were made. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const turn = lastTurn.then(work);
  lastTurn = turn.catch(() => undefined);
  return turn;
}
