import type { EditorFunction } from '@extest-ui/bridge';
import { structure } from '@extest-ui/locators';
import { By, type Locator } from 'selenium-webdriver';
import { inAnyExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { focus } from '../engine/keyboard';
import { Miss, orThrow, quote } from '../engine/miss';
import { observe } from '../engine/observe';
import { queryOf, type Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Position, Span } from './text-positions';

export interface TextDocument {
  uri: string;
  path: string;
  text: string;
}

/** A text editor as its extension host knows it. */
export interface TextModel extends TextDocument {
  selectedText: string;
  cursor: Position;
  tabSize: number;
  insertSpaces: boolean;
}

export interface Change {
  /** Replaces a span or the whole text, and leaves the cursor after the new text. */
  replace?: { span: Span | 'all'; text: string };
  select?: Span;
  revealLine?: number;
}

/** What the page knows about an editor, by which the extension host finds the matching `vscode.TextEditor`. */
interface EditorAddress {
  uri: string;
  /** With `hasFocus`, tells apart editors that show the same document. A side of a diff has no column. */
  column: number | undefined;
  hasFocus: boolean;
}

/**
 * Stands for the view column of an editor in a floating window. The `vscode` API numbers such columns after those of
 * the other windows, which the floating window's page cannot see.
 */
const unknownColumn = 0;

const applyToEditor: EditorFunction<[EditorAddress, Change], TextModel | 'unknown' | 'ambiguous' | 'refused'> = async (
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
  const inPlace = editors.filter(({ viewColumn }) => (viewColumn as number | undefined) === address.column);
  let [editor, another] = inPlace.length > 0 ? inPlace : editors;
  if (another && address.hasFocus) {
    await vscode.commands.executeCommand('noop'); // After a round trip, `activeTextEditor` is up to date.
    [editor, another] = editors.filter((each) => each === vscode.window.activeTextEditor);
  }
  if (another) return 'ambiguous';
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
    // `edit` reports success even in a read-only editor, so the version has to tell.
    if (document.version === version && !changesNothing) return 'refused';
    const end = document.positionAt(document.getText().length - lengthAfter);
    selection = new vscode.Selection(end, end);
  }
  if (change.revealLine !== undefined) {
    // The code lenses above the first line come into view only if that line is centred.
    const how = vscode.TextEditorRevealType[change.revealLine === 0 ? 'InCenter' : 'Default'];
    editor.revealRange(new vscode.Range(Math.max(0, change.revealLine - 1), 0, change.revealLine + 1, 0), how);
  }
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

/**
 * Narrows a locator to exclude the original side of a diff. A pane that holds a whole diff stands for the modified
 * side, where VS Code puts the cursor.
 */
function outsideOriginal(locator: Locator): Locator {
  const [wanted, original] = [locator, locators().DiffEditor.originalEditor].map(queryOf);
  if (!wanted || !original || !('css' in wanted) || !('css' in original)) return locator;
  return By.css(`:is(${wanted.css}):not(:scope :is(${original.css}) *)`);
}

export function codeEditorIn(pane: Target): Target {
  const advice = 'The open editor is of another kind, or has not loaded.';
  return pane.part('text editor', outsideOriginal(locators().TextEditor.editorContainer), { advice });
}

export function inputAreaIn(pane: Target): Target {
  return pane.part('text input', outsideOriginal(locators().Editor.inputArea));
}

/** Reads a document whose editor is not on screen. Resolves to undefined if VS Code has disposed of the document. */
export function hiddenDocument(uri: string): Promise<TextDocument | undefined> {
  const read: EditorFunction<[string], TextDocument | undefined> = (vscode, known) => {
    // The page and a remote extension host spell the same file with different schemes.
    const inPage = vscode.Uri.parse(known);
    const remote = inPage.scheme === 'vscode-remote' ? inPage.with({ scheme: 'file', authority: '' }) : inPage;
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === remote.toString());
    return document && { uri: document.uri.toString(), path: document.uri.fsPath, text: document.getText() };
  };
  return inAnyExtensionHost(read, [uri]);
}

/** Applies the change, if any, to the text editor in a pane through the bridge, and returns the editor's state. */
export async function textModel(pane: Target, change: Change = {}): Promise<TextModel> {
  const { dataUri } = locators().TextEditor;
  const target = codeEditorIn(pane);
  const addressFields = {
    uri: fields.attribute(dataUri),
    column: fields.placeOfOwner(locators().EditorView.editorGroup),
    diff: fields.placeOfOwner(locators().EditorView.diffEditor),
    floating: fields.placeOfOwner(By.css(structure.floatingWindow)),
    focused: fields.focused(),
  };
  const result = await observe({ op: 'read', args: { fields: addressFields }, target }, async (values) => {
    if (values instanceof Miss) return values;
    const uri = values.uri ?? '';
    const place = Number(values.floating) < 0 ? Number(values.column) + 1 : unknownColumn;
    const column = Number(values.diff) < 0 ? place : undefined;
    let model = await inAnyExtensionHost(applyToEditor, [{ uri, column, hasFocus: values.focused !== null }, change]);
    if (model === 'ambiguous') {
      await focus(inputAreaIn(pane));
      model = await inAnyExtensionHost(applyToEditor, [{ uri, column, hasFocus: true }, change]);
    }
    if (model === 'refused')
      return new Miss(`The editor of ${quote(uri)} has refused the change`, {
        details: ['It may be read-only.'],
        type: Error,
      });
    const tooLarge = 'VS Code keeps files of more than 50 MB from extensions.';
    return typeof model === 'string'
      ? new Miss(`The extension host does not know the editor of ${quote(uri)}`, { details: [tooLarge] })
      : model;
  });
  return orThrow(result);
}
