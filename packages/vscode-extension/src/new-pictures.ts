import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { FailureDetails } from '@extest-ui/runner/out/events/protocol';
import * as vscode from 'vscode';

/**
 * The screenshots that did not match their baselines. Accepting one writes exactly the image that the user has seen.
 */
export class NewPictures {
  readonly #pictures = new Map<vscode.TestItem, { baseline: string; png: Buffer }>();

  /** Records a test's result. Call it for every result, with `failure` undefined if the test has passed. */
  note(item: vscode.TestItem, failure: FailureDetails | undefined): void {
    const { baseline, actual } = failure?.comparison ?? {};
    if (baseline && actual) this.#pictures.set(item, { baseline, png: readFileSync(actual) });
    else if (!this.#pictures.delete(item)) return;
    const ids = [...this.#pictures.keys()].map(({ id }) => id);
    void vscode.commands.executeCommand('setContext', 'extest.testsWithNewPicture', ids);
  }

  /** Writes the new baselines of the given tests, or asks the user if none is given. Resolves to the updated tests. */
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
