/** What the test has done since it waited for a notification. `command` means a command of an extension. */
type FollowedBy = 'nothing' | 'action' | 'command';

/**
 * Tells the notifications that an action can have raised from those that were there before it. A notification is
 * identified by the number that the page gave it on arrival, and a test by any object unique to it.
 */
export class NotificationHistory {
  #page: string | undefined;
  #test: object | undefined;
  /**
   * The number of the newest notification before the page's first action. No test raised the notifications up to it.
   */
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

  /** VS Code's own commands are ignored: they mostly arrange the window, such as by opening the notification center. */
  noteAction(command: string | undefined): void {
    const isOfExtension = command !== undefined && !/^(workbench|editor|notifications)\./.test(command);
    for (const [key, followedBy] of this.#awaited)
      if (followedBy !== 'command') this.#awaited.set(key, isOfExtension ? 'command' : command ? followedBy : 'action');
  }

  noteAwaited(page: string | undefined, number: number): void {
    this.#awaited.set(`${page} ${number}`, 'nothing');
  }

  /**
   * Whether a notification can be the one that the test is waiting for. It is `old` if an earlier test raised it, or if
   * it was waited for before an extension's command ran. It is `doubtful` if it was waited for before some other
   * action, since the test may simply want the same notification again.
   */
  ageOf(test: object | undefined, page: string | undefined, number: number): 'new' | 'doubtful' | 'old' {
    if (!this.hasActed(test, page)) return 'new';
    const followedBy = this.#awaited.get(`${page} ${number}`);
    if (followedBy === 'command' || (number > this.#lastOfStartUp && number <= this.#lastOfEarlierTests)) return 'old';
    return followedBy === 'action' ? 'doubtful' : 'new';
  }
}
