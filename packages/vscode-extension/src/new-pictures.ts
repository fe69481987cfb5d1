import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { FailureDetails } from '@extest-ui/runner/out/events/protocol';
import * as vscode from 'vscode';

/** The pictures that have not matched their baselines. Accepting one stores the very picture that the user has seen. */
export class NewPictures {
  readonly #pictures = new Map<vscode.TestItem, { baseline: string; png: Buffer }>();

  /** To be called with each result of a test, and with no failure if that has passed. */
  note(item: vscode.TestItem, failure: FailureDetails | undefined): void {
    const { baseline, actual } = failure?.comparison ?? {};
    if (baseline && actual) this.#pictures.set(item, { baseline, png: readFileSync(actual) });
    else if (!this.#pictures.delete(item)) return;
    const ids = [...this.#pictures.keys()].map(({ id }) => id);
    void vscode.commands.executeCommand('setContext', 'extest.testsWithNewPicture', ids);
  }

  /** Asks which, if no test is given. Resolves to the tests whose baselines it has written. */
  async accept(given: readonly vscode.TestItem[]): Promise<vscode.TestItem[]> {
    const items = (given.length > 0 ? given : await this.#pick()).filter((item) => this.#pictures.has(item));
    for (const item of items) {
      const { baseline, png } = this.#pictures.get(item) as { baseline: string; png: Buffer };
      await vscode.workspace.fs.writeFile(vscode.Uri.file(baseline), png);
      this.note(item, undefined);
    }
    return items;
  }

  async #pick(): Promise<vscode.TestItem[]> {
    const choices = [...this.#pictures].map(([item, { baseline }]) => ({
      label: item.label,
      description: path.basename(baseline),
      item,
    }));
    if (choices.length === 0) {
      void vscode.window.showInformationMessage('No test has a picture that differs from its baseline.');
      return [];
    }
    const options = { canPickMany: true, placeHolder: 'The tests whose new pictures are right' } as const;
    return ((await vscode.window.showQuickPick(choices, options)) ?? []).map(({ item }) => item);
  }
}
