import type * as vscode from 'vscode';
import { api } from './api';

/** Records when languages started and diagnostics changed, in ms since the epoch. VS Code has only events for these. */
export class LanguageEvents implements vscode.Disposable {
  /** For each language, when its first document was opened, and when its extensions were seen to finish activating. */
  readonly starts = new Map<string, { openedAt: number; activatedAt?: number }>();
  diagnosticsChangedAt = 0;
  readonly #listeners: vscode.Disposable[];

  constructor() {
    const noteLanguage = ({ languageId }: vscode.TextDocument): void => {
      if (!this.starts.has(languageId)) this.starts.set(languageId, { openedAt: Date.now() });
    };
    api.workspace.textDocuments.forEach(noteLanguage);
    this.#listeners = [
      api.workspace.onDidOpenTextDocument(noteLanguage),
      api.languages.onDidChangeDiagnostics(() => (this.diagnosticsChangedAt = Date.now())),
    ];
  }

  dispose(): void {
    for (const listener of this.#listeners) listener.dispose();
  }
}
