// Opening a link and folding a range. Both act in the editor that has the focus.
import type { EditorFunction } from '@extest-ui/bridge';
import type { DocumentLink } from 'vscode';
import { inExtensionHost } from '../engine/extension-host';
import { Miss, quote, quoteAll } from '../engine/miss';
import { untilNextChange } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { providedOn } from './rendering';

const openLink: EditorFunction<[number, string], boolean> = async (vscode, line, text) => {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return false;
  const links = await vscode.commands.executeCommand<DocumentLink[]>('vscode.executeLinkProvider', editor.document.uri);
  const link = links.find(({ range }) => range.start.line === line && editor.document.getText(range) === text);
  if (!link) return false;
  // With the cursor at the link's very start, a preceding link that ends there would be opened as well.
  const inside = link.range.start.translate(0, Math.min(1, text.length - 1));
  editor.selection = new vscode.Selection(inside, inside);
  await vscode.commands.executeCommand('editor.action.openLink');
  return true;
};

export async function openLinkOn(pane: Target, line: number, text: string): Promise<void> {
  const links = await providedOn(pane, line, 'links');
  if (!links.includes(text) || !(await inExtensionHost(openLink, [line - 1, text]))) {
    const details = [links.length > 0 ? `Its links: ${quoteAll(links)}` : 'It has no links.'];
    throw new Miss(`No link ${quote(text)} on line ${line}`, { details }).toError();
  }
  await settle({ mayRunExtension: true });
}

const fold: EditorFunction<[string, number], unknown> = (vscode, command, line) =>
  vscode.commands.executeCommand(command, { selectionLines: [line], levels: 1 });

export async function setFoldedAt(pane: Target, line: number, folded: boolean): Promise<void> {
  const goal = folded ? 'collapsed' : 'expanded';
  const [state] = await providedOn(pane, line, 'folding');
  if (!state) throw new Miss(`No folding range starts on line ${line}`).toError();
  if (state === goal) return;
  await inExtensionHost(fold, [folded ? 'editor.fold' : 'editor.unfold', line - 1]);
  while ((await providedOn(pane, line, 'folding'))[0] !== goal)
    await untilNextChange(pane, `has not ${goal} line ${line}`);
}
