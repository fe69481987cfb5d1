/** Runs pieces of work one at a time, in the order they were added. Each has a turn, and turns are numbered from 1. */
export class Queue {
  #tail: Promise<unknown> = Promise.resolve();
  #length = 0;
  #currentTurn = 0;
  #lastTurn = 0;

  get currentTurn(): number {
    return this.#currentTurn;
  }

  /** The turn number of the work that was added last. */
  get lastTurn(): number {
    return this.#lastTurn;
  }

  get isEmpty(): boolean {
    return this.#length === 0;
  }

  add<T>(work: () => T | Promise<T>): Promise<T> {
    const turn = ++this.#lastTurn;
    this.#length++;
    const result = this.#tail
      .then(() => {
        this.#currentTurn = turn;
        return work();
      })
      .finally(() => this.#length--);
    this.#tail = result.catch(() => undefined);
    return result;
  }

  async untilEmpty(): Promise<void> {
    while (!this.isEmpty) await this.#tail;
  }
}
