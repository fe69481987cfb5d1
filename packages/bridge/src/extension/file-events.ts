import type * as vscode from 'vscode';
import { api } from './api';

export interface FileEvent {
  /** An absolute path. */
  file: string;
  kind: 'create' | 'change' | 'delete';
  time: number;
}

const eventsKept = 1000;

/** What VS Code has lately told extensions about the files of the workspace. */
export class FileEvents implements vscode.Disposable {
  // With a plain pattern it gets the events that VS Code has anyway, and starts no watcher of its own.
  readonly #watcher = api.workspace.createFileSystemWatcher('**');
  readonly #latest: FileEvent[] = [];
  readonly #listeners = new Set<(event: FileEvent) => void>();

  constructor() {
    this.#watcher.onDidCreate((uri) => this.#note(uri, 'create'));
    this.#watcher.onDidChange((uri) => this.#note(uri, 'change'));
    this.#watcher.onDidDelete((uri) => this.#note(uri, 'delete'));
  }

  #note({ fsPath }: vscode.Uri, kind: FileEvent['kind']): void {
    const event = { file: fsPath, kind, time: Date.now() };
    if (this.#latest.push(event) > eventsKept) this.#latest.shift();
    for (const listener of this.#listeners) listener(event);
  }

  /**
   * Resolves once a change has been reported, for its file or a folder above, or else `allowance` ms after it was made.
   * Its kind has to agree, since VS Code may report the change before it a second time.
   */
  untilReported(change: FileEvent, allowance: number): Promise<void> {
    const addressOf = ({ file }: FileEvent): string => `${api.Uri.file(file).toString()}/`;
    const isReport = (event: FileEvent): boolean =>
      event.time >= change.time && event.kind === change.kind && addressOf(change).startsWith(addressOf(event));
    return new Promise((resolve) => {
      const finish = (): void => {
        this.#listeners.delete(check);
        clearTimeout(timer);
        resolve();
      };
      // Each event is looked at once: thousands can come together, and no extension runs meanwhile.
      const check = (event: FileEvent): void => void (isReport(event) && finish());
      const timer = setTimeout(finish, change.time + allowance - Date.now());
      this.#listeners.add(check);
      if (this.#latest.some(isReport)) finish();
    });
  }

  dispose(): void {
    this.#watcher.dispose();
  }
}
