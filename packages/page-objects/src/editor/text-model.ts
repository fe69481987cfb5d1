import type { EditorFunction } from '@extest-ui/bridge';
import { inExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { Miss, orThrow, quote } from '../engine/miss';
import { observe } from '../engine/observe';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Place, Span } from './text-positions';

/** A text editor as its extension host knows it. */
export interface TextModel {
  uri: string;
  path: string;
  text: string;
  selectedText: string;
  cursor: Place;
  tabSize: number;
  insertSpaces: boolean;
}

export interface Change {
  /** Replaces a span or the whole text, and leaves the cursor after the new text. */
  replace?: { span: Span | 'all'; text: string };
  select?: Span;
  revealLine?: number;
}

interface Address {
  uri: string;
  /** Tells apart groups that show the same document. */
  column: number;
}

const applyToEditor: EditorFunction<[Address, Change], TextModel | 'unknown' | 'refused'> = async (
  vscode,
  address,
  change,
) => {
  // The page and a remote extension host spell the same file with different schemes.
  const wanted = vscode.Uri.parse(address.uri);
  const isFile = (scheme: string): boolean =>
    ['file', 'vscode-remote', 'vscode-local', 'vscode-userdata'].includes(scheme);
  const editors = vscode.window.visibleTextEditors.filter(
    ({ document: { uri } }) =>
      uri.with({ scheme: 'file', authority: '' }).fsPath === wanted.with({ scheme: 'file', authority: '' }).fsPath &&
      uri.query === wanted.query &&
      (uri.scheme === wanted.scheme || (isFile(uri.scheme) && isFile(wanted.scheme))),
  );
  const editor = editors.find(({ viewColumn }) => Number(viewColumn) === address.column) ?? editors[0];
  if (!editor) return 'unknown';

  const { document } = editor;
  const rangeOf = ({ start, end }: Span): InstanceType<typeof vscode.Selection> =>
    new vscode.Selection(start.line, start.character, end.line, end.character);
  let selection = change.select && rangeOf(change.select);
  if (change.replace) {
    const { span, text } = change.replace;
    const range =
      span === 'all' ? document.validateRange(new vscode.Range(0, 0, document.lineCount, 0)) : rangeOf(span);
    const lengthAfter = document.getText().length - document.offsetAt(range.end);
    const { version } = document;
    const changesNothing = document.getText(range).replaceAll('\r', '') === text.replaceAll('\r', '');
    await editor.edit((edit) => edit.replace(range, text));
    // A read-only editor reports success as well.
    if (document.version === version && !changesNothing) return 'refused';
    const end = document.positionAt(document.getText().length - lengthAfter);
    selection = new vscode.Selection(end, end);
  }
  if (change.revealLine !== undefined) editor.revealRange(new vscode.Range(change.revealLine, 0, change.revealLine, 0));
  if (selection) {
    editor.selection = selection;
    editor.revealRange(selection);
  }
  return {
    uri: document.uri.toString(),
    path: document.uri.fsPath,
    text: document.getText(),
    selectedText: document.getText(editor.selection),
    cursor: editor.selection.active,
    tabSize: Number(editor.options.tabSize),
    insertSpaces: Boolean(editor.options.insertSpaces),
  };
};

/** Reads the text editor in that pane through the bridge, after making the change if there is one. */
export async function textModel(pane: Target, change: Change = {}): Promise<TextModel> {
  const { editorContainer, dataUri } = locators().TextEditor;
  const target = pane.part('text editor', editorContainer, {
    advice: 'The open editor is of another kind, or has not loaded.',
  });
  const addressFields = {
    uri: fields.attribute(dataUri),
    column: fields.placeOfOwner(locators().EditorView.editorGroup),
  };
  const result = await observe({ op: 'read', args: { fields: addressFields }, target }, async (values) => {
    if (values instanceof Miss) return values;
    const uri = values.uri ?? '';
    const model = await inExtensionHost(applyToEditor, [{ uri, column: Number(values.column) + 1 }, change]);
    if (model === 'refused')
      return new Miss(`The editor of ${quote(uri)} has refused the change`, {
        details: ['It may be read-only.'],
        type: Error,
      });
    const tooLarge = 'VS Code keeps files of more than 50 MB from extensions.';
    return model === 'unknown'
      ? new Miss(`The extension host does not know the editor of ${quote(uri)}`, { details: [tooLarge] })
      : model;
  });
  return orThrow(result);
}
