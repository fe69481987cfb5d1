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
  // With a string pattern, this gets the events that VS Code has anyway, and starts no watcher of its own.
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
   * Resolves once VS Code has reported a change, for its file or a folder above, or else `timeout` ms after the change
   * was made. The event's kind has to match, since VS Code may report the previous change a second time.
   */
  untilReported(change: FileEvent, timeout: number): Promise<void> {
    const addressOf = ({ file }: FileEvent): string => `${api.Uri.file(file).toString()}/`;
    const isReport = (event: FileEvent): boolean =>
      event.time >= change.time && event.kind === change.kind && addressOf(change).startsWith(addressOf(event));
    return new Promise((resolve) => {
      const finish = (): void => {
        this.#listeners.delete(check);
        clearTimeout(timer);
        resolve();
      };
      // Check only the new event, not the whole history: thousands can come together, and block all extensions.
      const check = (event: FileEvent): void => void (isReport(event) && finish());
      const timer = setTimeout(finish, change.time + timeout - Date.now());
      this.#listeners.add(check);
      if (this.#latest.some(isReport)) finish();
    });
  }

  dispose(): void {
    this.#watcher.dispose();
  }
}
