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

export type PeekKind = 'definition' | 'declaration' | 'typeDefinition' | 'implementation' | 'references';

/** Peeks at the cursor of the editor that has the focus. */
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
    // It says there that nothing was found.
    const message = (await peek(pane, { text: fields.text(locators().PeekView.message) }))?.text;
    if (message) throw notFoundError(`VS Code has opened no peek view. It says: ${quote(message)}`);
    await untilNextChange(pane, `has opened no peek view. Is there a provider of ${kind} for its language?`);
  }
  return new PeekView(new LiveElement(view));
}

/** One location in a peek view. `select()` shows it there. */
export class PeekResult extends ViewItem {
  /** The name of its file. */
  @step
  async getFile(): Promise<string> {
    const view = targetOf(this.getEnclosingElement());
    // With one file, the list has no row for that.
    return targetOf(this).branch?.ancestors.at(-1) ?? readText(view, fields.text(locators().PeekView.fileName));
  }
}

/** The list of definitions or references that opens within an editor. */
export class PeekView extends AbstractElement {
  /** Expands each file, and gives all locations, in view or not. Their text is a part of their line. */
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

  /** Clicks its close button. */
  @step
  async close(): Promise<void> {
    await click(targetOf(this).part('close button', locators().PeekView.close));
    await untilGone(targetOf(this));
  }
}
