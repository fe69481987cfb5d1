/** What has been done since a notification was waited for. */
type FollowedBy = 'nothing' | 'action' | 'command';

/**
 * Tells the notifications that an action can have raised from those that were there before it.
 * Each is known by its number, which the page gives it as it comes. A test is known by any object of its own.
 */
export class NotificationHistory {
  #page: string | undefined;
  #test: object | undefined;
  /** The number of the last one before the page's first action. No test has raised that. */
  #lastOfStartUp = 0;
  #lastOfEarlierTests = 0;
  readonly #awaited = new Map<string, FollowedBy>();

  hasActed(test: object | undefined, page: string | undefined): boolean {
    return test === this.#test && page === this.#page;
  }

  /** @param last the number of the newest notification */
  noteFirstAction(test: object | undefined, page: string | undefined, last: number): void {
    if (page !== this.#page) this.#lastOfStartUp = last;
    this.#test = test;
    this.#page = page;
    this.#lastOfEarlierTests = last;
    for (const key of this.#awaited.keys()) {
      if (key.startsWith(`${page} `)) this.#awaited.set(key, 'nothing');
      else this.#awaited.delete(key);
    }
  }

  /** VS Code's own commands mostly arrange the window, as when one opens the notification center. */
  noteAction(command: string | undefined): void {
    const isOfExtension = command !== undefined && !/^(workbench|editor|notifications)\./.test(command);
    for (const [key, sequel] of this.#awaited)
      if (sequel !== 'command') this.#awaited.set(key, isOfExtension ? 'command' : command ? sequel : 'action');
  }

  noteAwaited(page: string | undefined, number: number): void {
    this.#awaited.set(`${page} ${number}`, 'nothing');
  }

  /** `old` if it cannot be what the test is waiting for, and `doubtful` if the test may just want it once more. */
  ageOf(test: object | undefined, page: string | undefined, number: number): 'new' | 'doubtful' | 'old' {
    if (!this.hasActed(test, page)) return 'new';
    const sequel = this.#awaited.get(`${page} ${number}`);
    if (sequel === 'command' || (number > this.#lastOfStartUp && number <= this.#lastOfEarlierTests)) return 'old';
    return sequel === 'action' ? 'doubtful' : 'new';
  }
}
