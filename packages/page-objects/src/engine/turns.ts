let lastTurn: Promise<unknown> = Promise.resolve();
let given = 0;
let current = 0;

/** Runs `work` once all work handed in before it has ended, so that calls take effect in the order they were made. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const number = ++given;
  const turn = lastTurn.then(() => {
    current = number;
    return work();
  });
  lastTurn = turn.catch(() => undefined);
  return turn;
}

/** Turns are numbered in the order they were asked for. */
export function currentTurn(): number {
  return current;
}

export function lastTurnGiven(): number {
  return given;
}
