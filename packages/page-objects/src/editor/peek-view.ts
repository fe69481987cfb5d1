import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { notFoundError, quote, quoteAll } from '../engine/miss';
import { click } from '../engine/pointer';
import { peek, readText, untilGone, untilNextChange } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ViewItem } from '../side-bar/view-section';
import { Tree } from '../trees/tree';

const commands = {
  definition: 'editor.action.peekDefinition',
  declaration: 'editor.action.peekDeclaration',
  typeDefinition: 'editor.action.peekTypeDefinition',
  implementation: 'editor.action.peekImplementation',
  references: 'editor.action.referenceSearch.trigger',
};

/** What `TextEditor.openPeek()` looks up for the symbol at the cursor. */
export type PeekKind = 'definition' | 'declaration' | 'typeDefinition' | 'implementation' | 'references';

/** Opens a peek view at the cursor of the editor that has the focus, and waits for its first row. */
export async function openPeek(pane: Target, kind: PeekKind): Promise<PeekView> {
  if (!Object.hasOwn(commands, kind))
    throw new TypeError(
      `There is no peek view for ${quote(String(kind))}. There are: ${quoteAll(Object.keys(commands))}`,
    );
  const view = pane.part('peek view', locators().PeekView.constructor, { closable: true });
  await inExtensionHost((vscode, id) => void vscode.commands.executeCommand(id), [commands[kind]]);
  await settle({ mayRunExtension: true });
  const state = { row: fields.shown(locators().PeekView.rowLabel) };
  while (!(await peek(view, state))?.row) {
    // When there are no results, VS Code shows a message in the editor instead of a peek view.
    const message = (await peek(pane, { text: fields.text(locators().PeekView.message) }))?.text;
    if (message) throw notFoundError(`VS Code has opened no peek view. It says: ${quote(message)}`);
    await untilNextChange(pane, `has opened no peek view. Is there a provider of ${kind} for its language?`);
  }
  return new PeekView(new LiveElement(view));
}

/** One location in a peek view. Get it from `PeekView.getResults()`. `select()` shows the location in the peek view. */
export class PeekResult extends ViewItem {
  /** Returns the name of the file that the location is in, without its folder. */
  @step
  async getFile(): Promise<string> {
    const view = targetOf(this.getEnclosingElement());
    // If all results are in one file, the list has no file row, so the name is read from the view's heading.
    return targetOf(this).branch?.ancestors.at(-1) ?? readText(view, fields.text(locators().PeekView.fileName));
  }
}

/** The list of definitions or references that opens within a text editor. Get it from `TextEditor.openPeek()`. */
export class PeekView extends AbstractElement {
  /**
   * Expands each file, and returns all locations from top to bottom, in view or not. A location's text is the excerpt
   * of its line that the list shows.
   */
  @step
  async getResults(): Promise<PeekResult[]> {
    const { tree: list, rowLabel, fileRow } = locators().PeekView;
    const tree = new Tree(targetOf(this).part('list', list), {
      label: rowLabel,
      fields: { isFile: fields.has(fileRow) },
    });
    for (const { values, target } of await tree.rows.all()) if (values.isFile) await tree.untilLoaded(target);
    return (await tree.rows.all())
      .filter(({ values }) => !values.isFile)
      .map(({ target }) => new PeekResult(new LiveElement(target), this));
  }

  /** Clicks the close button, and waits until the peek view is gone. */
  @step
  async close(): Promise<void> {
    await click(targetOf(this).part('close button', locators().PeekView.close));
    await untilGone(targetOf(this));
  }
}
