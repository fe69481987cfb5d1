import { Key } from 'selenium-webdriver';
import { actionWidget } from '../controls/action-widget';
import { currentCall, step } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { controlKey, focus, press, replaceText } from '../engine/keyboard';
import { tolerate } from '../engine/leniency';
import { LiveElement, targetOf } from '../engine/live-element';
import { notFoundError, quote } from '../engine/miss';
import { readFlag, until, untilNextChange, untilShown, untilStill } from '../engine/read';
import { afterDebounce, expectDebounce, settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Decoration, Squiggle } from '../in-page/protocol';
import type { InputBox } from '../input/input-box';
import { type Breakpoint, breakpointOn, breakpointsIn, pausedIn, toggleAtCursor } from './breakpoint';
import { findLens, lensesInView } from './code-lenses';
import { type CommentThread, findThread } from './comment-thread';
import { ContentAssist } from './content-assist';
import { Editor, groupOf, tabOf } from './editor';
import { CodeLens, EditorHover, QuickFixMenu, Selection } from './editor-parts';
import { FindWidget } from './find-widget';
import { tabFields } from './layout';
import { openLinkOn, setFoldedAt } from './line-actions';
import { TrackedTab } from './tracked-tab';
import { openPeek, type PeekKind, type PeekView } from './peek-view';
import { decorationsOn, ghostTextIn, providedOn, tokenColorAt } from './rendering';
import { saveDialog } from './save-dialog';
import { SignatureHelp } from './signature-help';
import { type Change, hiddenDocument, inputAreaIn, type TextDocument, textModel } from './text-model';
import { columnAt, findOccurrence, lineNumbered, linesOf, positionAt, type Span } from './text-positions';

/**
 * After the cursor has moved, VS Code requests code actions for the light bulb, which cancels any request for quick
 * fixes that is under way. It does so after the first of these delays (in ms), or after both if the previous request
 * came from the user.
 */
const lightBulbDelays = [250, 500];

function inputAreaOf(editor: TextEditor): Target {
  return inputAreaIn(targetOf(editor));
}

/**
 * Reads an editor's document. If its tab is behind another, the tab is not brought to the front where that can be
 * avoided.
 */
async function documentOf(editor: TextEditor): Promise<TextDocument> {
  const tracked = TrackedTab.of(groupOf(editor));
  return (
    (tracked?.uri && (await tracked.isHidden()) && (await hiddenDocument(tracked.uri))) || textModel(targetOf(editor))
  );
}

async function linesIn(editor: TextEditor): Promise<string[]> {
  return linesOf((await documentOf(editor)).text);
}

function occurrenceIn(lines: readonly string[], text: string, occurrence: number): Span | undefined {
  const found = findOccurrence(lines, text, occurrence);
  if (text === '')
    tolerate({
      problem: 'The text to look for is empty.',
      fallback: 'The start of the document was taken.',
      advice: 'Give a text.',
    });
  else if (found && found.occurrence < occurrence)
    tolerate({
      problem: `There is no occurrence ${occurrence} of ${quote(text)}: it occurs ${found.occurrence === 1 ? 'once' : `${found.occurrence} times`}.`,
      fallback: 'The last was taken.',
      advice: 'Occurrences are counted from 1.',
    });
  return found?.span;
}

async function applyChange(editor: TextEditor, change: Change): Promise<void> {
  await focus(inputAreaOf(editor));
  await textModel(targetOf(editor), change);
  await settle();
}

/**
 * A text editor. Get the active one with `new TextEditor()`, or a particular one from `EditorView.openEditor()`.
 * Lines and columns count from 1, and columns are those of the status bar, where a tab reaches the next tab stop. Text
 * is read and set through the `vscode` API, never through the clipboard. Typing and saving use real keys.
 */
export class TextEditor extends Editor {
  /** The lines on which `toggleBreakpoint()` of this object has set a breakpoint. Other breakpoints are not listed. */
  breakPoints: number[] = [];

  /** Returns whether the editor's tab shows unsaved changes. */
  @step
  async isDirty(): Promise<boolean> {
    return (await tabOf(this)).values.dirty !== null;
  }

  /**
   * Presses the Save shortcut, and waits until the tab shows no unsaved changes. For an untitled editor, VS Code opens
   * the file dialog instead, and this returns without waiting for it.
   */
  @step
  async save(): Promise<void> {
    const tab = await tabOf(this);
    const { uri } = await textModel(targetOf(this));
    await press(inputAreaOf(this), `${controlKey}s`, { mayRunExtension: true });
    if (uri.startsWith('untitled:')) TrackedTab.of(groupOf(this))?.release();
    else await until(tab.target, tabFields().dirty, (dirty) => !dirty, 'still has unsaved changes');
  }

  /** Presses the Save As shortcut, and returns the file dialog once it proposes a file name. */
  @step
  async saveAs(): Promise<InputBox> {
    await press(inputAreaOf(this), `${controlKey}${Key.SHIFT}s`, { mayRunExtension: true });
    TrackedTab.of(groupOf(this))?.release();
    return saveDialog();
  }

  /** Returns the document's URI as the `vscode` API gives it, such as `file:///project/a.txt` or `untitled:Untitled-1`. */
  @step
  async getFileUri(): Promise<string> {
    return (await documentOf(this)).uri;
  }

  /** Returns the file system path of the document, which is the `fsPath` of its URI. */
  @step
  async getFilePath(): Promise<string> {
    return (await documentOf(this)).path;
  }

  /** Returns whether the editor's text has the keyboard focus. It does not bring a background tab to the front. */
  @step
  async hasFocus(): Promise<boolean> {
    return !(await TrackedTab.of(groupOf(this))?.isHidden()) && readFlag(inputAreaOf(this), fields.focused());
  }

  /** Gives the editor the keyboard focus without a click, so the cursor stays where it is. */
  @step
  async focus(): Promise<void> {
    await focus(inputAreaOf(this));
    await settle();
  }

  /** Returns the document's whole text through the `vscode` API, with unsaved changes and its own line endings. */
  @step
  override async getText(): Promise<string> {
    return (await documentOf(this)).text;
  }

  /**
   * Replaces the whole text through the `vscode` API, with no auto-indent or auto-closing, and leaves the cursor at the
   * end. Throws if the editor is read-only.
   * @param formatText whether to run "Format Document" afterwards; the default is `false`
   */
  @step
  async setText(text: string, formatText: boolean = false): Promise<void> {
    await applyChange(this, { replace: { span: 'all', text } });
    if (formatText) await this.formatDocument();
  }

  /** Deletes the whole text through the `vscode` API. Throws if the editor is read-only. */
  clearText(): Promise<void> {
    return this.setText('');
  }

  /**
   * Returns the text of a line without its line ending, in view or not.
   * @throws `RangeError` if the line does not exist
   */
  @step
  async getTextAtLine(line: number): Promise<string> {
    return lineNumbered(await linesIn(this), line);
  }

  /**
   * Replaces the text of a line through the `vscode` API, and leaves the cursor after the new text.
   * @throws `RangeError` if the line does not exist
   */
  @step
  async setTextAtLine(line: number, text: string): Promise<void> {
    const { length } = lineNumbered(await linesIn(this), line);
    await applyChange(this, {
      replace: { span: { start: { line: line - 1, character: 0 }, end: { line: line - 1, character: length } }, text },
    });
  }

  /** Returns the number of lines. An empty document has one, and a final line break adds an empty last line. */
  @step
  async getNumberOfLines(): Promise<number> {
    return (await linesIn(this)).length;
  }

  /**
   * Returns the line on which a text starts, or -1 if the document does not contain it. The search is case-sensitive.
   * @param occurrence which occurrence to take, counted from 1. If there are fewer, the last is taken, which is an
   * error in strict mode.
   */
  @step
  async getLineOfText(text: string, occurrence: number = 1): Promise<number> {
    const span = occurrenceIn(await linesIn(this), text, occurrence);
    return span ? span.start.line + 1 : -1;
  }

  /**
   * Selects a text through the `vscode` API, and scrolls to it. The search is case-sensitive, and throws if the
   * document does not contain the text. An empty text selects nothing.
   * @param occurrence which occurrence to take, counted from 1. If there are fewer, the last is taken, which is an
   * error in strict mode.
   */
  @step
  async selectText(text: string, occurrence: number = 1): Promise<void> {
    const select = occurrenceIn(await linesIn(this), text, occurrence);
    // "Text '…' not found" is ExTester's wording. Suites that were written for it assert that text, so it must stay.
    if (!select) throw notFoundError(`Text '${text}' not found in ${quote(await this.getTitle())}`);
    await applyChange(this, { select });
  }

  /** Returns the text of the primary selection through the `vscode` API, or `''` if nothing is selected. */
  @step
  async getSelectedText(): Promise<string> {
    return (await textModel(targetOf(this))).selectedText;
  }

  /**
   * Types real keys at the cursor, so auto-closing, auto-indent and suggestions act as they do for a user.
   * @param text may include Selenium's `Key` values
   */
  @step
  async typeText(text: string): Promise<void> {
    await press(inputAreaOf(this), text, { mayRunExtension: true });
  }

  /**
   * Moves the cursor as `setCursor()` does, and then types real keys as `typeText()` does.
   * @throws `RangeError` if the line or the column does not exist
   */
  @step
  async typeTextAt(line: number, column: number, text: string): Promise<void> {
    await this.setCursor(line, column);
    await this.typeText(text);
  }

  /**
   * Focuses the editor, moves the cursor through the `vscode` API, and scrolls to it. Any selection is cleared.
   * @param timeout the time limit in ms; the default is the call timeout
   * @throws `RangeError` if the line or the column does not exist, or the column lies inside a tab
   */
  @step
  async setCursor(line: number, column: number, timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    const { text, tabSize } = await textModel(targetOf(this));
    const position = positionAt(linesOf(text), line, column, tabSize);
    await applyChange(this, { select: { start: position, end: position } });
  }

  /** Moves the cursor through the `vscode` API. This is another name for `setCursor()`. */
  moveCursor(line: number, column: number, timeout?: number): Promise<void> {
    return this.setCursor(line, column, timeout);
  }

  /**
   * Returns the cursor's position as `[line, column]`, both counted from 1, through the `vscode` API.
   * @param timeout the time limit in ms; the default is the call timeout
   */
  @step
  async getCoordinates(timeout?: number): Promise<[number, number]> {
    currentCall().limitTo(timeout);
    const { text, cursor, tabSize } = await textModel(targetOf(this));
    return [cursor.line + 1, columnAt(linesOf(text)[cursor.line] ?? '', cursor.character, tabSize)];
  }

  /**
   * Returns how the editor indents. `label` is `'Spaces'` or `'Tab Size'` in every display language, and `value` is the
   * tab size.
   */
  @step
  async getIndentation(): Promise<{ label: string; value: number }> {
    const { insertSpaces, tabSize } = await textModel(targetOf(this));
    return { label: insertSpaces ? 'Spaces' : 'Tab Size', value: tabSize };
  }

  /**
   * Returns the highlight of the selected text, or `undefined` if none is in view. For the text itself, use
   * `getSelectedText()`.
   */
  @step
  async getSelection(): Promise<Selection | undefined> {
    const { selection } = locators().TextEditor;
    if (!(await readFlag(targetOf(this), fields.shown(selection)))) return undefined;
    return new Selection(new LiveElement(targetOf(this).part('selection', selection)), this);
  }

  /**
   * With `true`, presses Ctrl+Space and returns the suggestions once they have loaded. If an extension for the file's
   * language is still starting, it first waits up to 30 s for that. With `false`, closes the suggestions with Escape
   * and returns nothing.
   */
  @step
  async toggleContentAssist(open: boolean): Promise<ContentAssist | void> {
    return open ? ContentAssist.openInEditor(this, inputAreaOf(this)) : ContentAssist.close(inputAreaOf(this));
  }

  /**
   * Presses the Find shortcut, and returns the find and replace box once it has slid into place.
   * @param timeout the time limit in ms; the default is the call timeout
   */
  @step
  async openFindWidget(timeout?: number): Promise<FindWidget> {
    currentCall().limitTo(timeout);
    const widget = targetOf(this).part('find widget', locators().TextEditor.findWidget);
    await press(inputAreaOf(this), `${controlKey}f`);
    await untilStill(widget);
    return new FindWidget(new LiveElement(widget), this);
  }

  /**
   * Moves the cursor to this position, presses the "Show Hover" shortcut, and returns the hover once it shows. Throws
   * if no hover appears within the call timeout.
   */
  @step
  async openHover(line: number, column: number): Promise<EditorHover> {
    const hover = targetOf(this).part('hover', locators().EditorHover.constructor, { closable: true });
    await this.setCursor(line, column);
    await press(inputAreaOf(this), `${controlKey}ki`, { mayRunExtension: true });
    await untilShown(hover);
    return new EditorHover(new LiveElement(hover), this);
  }

  /**
   * Moves the cursor to this position, presses the "Quick Fix" shortcut, and returns the list once it shows. Throws if
   * no list appears within the call timeout.
   */
  @step
  async openQuickFixes(line: number, column: number): Promise<QuickFixMenu> {
    const menu = actionWidget('list of quick fixes');
    await this.setCursor(line, column);
    for (const delay of lightBulbDelays) {
      expectDebounce(delay);
      await afterDebounce({ mayRunExtension: false });
    }
    await press(inputAreaOf(this), `${controlKey}.`, { mayRunExtension: true });
    await untilShown(menu);
    return new QuickFixMenu(new LiveElement(menu), this);
  }

  /**
   * Renames the symbol at this position with real keys: F2, the new name, and Enter. Waits until this document's text
   * has changed, and throws if it does not.
   */
  @step
  async rename(line: number, column: number, newName: string): Promise<void> {
    const field = targetOf(this).part('rename field', locators().RenameBox.input, { closable: true });
    await this.setCursor(line, column);
    const before = await this.getText();
    await press(inputAreaOf(this), Key.F2);
    await untilShown(field);
    await replaceText(field, newName);
    await press(field, Key.ENTER, { mayRunExtension: true });
    while ((await this.getText()) === before)
      await untilNextChange(targetOf(this), 'has not been changed by the rename');
  }

  /**
   * Moves the cursor to the line, presses F9, and waits until the margin has changed. Returns `true` if a breakpoint
   * was added, and `false` if one was removed.
   */
  @step
  async toggleBreakpoint(line: number): Promise<boolean> {
    await this.setCursor(line, 1);
    const hasOne = await toggleAtCursor(targetOf(this), line);
    this.breakPoints = hasOne ? [...this.breakPoints, line] : this.breakPoints.filter((other) => other !== line);
    return hasOne;
  }

  /**
   * Returns the margin icon of the line on which the program is paused, or `undefined` if no such line is in view. It
   * does not wait for the program to pause.
   */
  @step
  async getPausedBreakpoint(): Promise<Breakpoint | undefined> {
    return pausedIn(targetOf(this));
  }

  /** Scrolls to the line, and returns its breakpoint, or `undefined` if it has none. */
  @step
  async getBreakpoint(line: number): Promise<Breakpoint | undefined> {
    return breakpointOn(targetOf(this), line);
  }

  /** Returns the breakpoints that are in view, from top to bottom. `getBreakpoint()` reaches the others. */
  @step
  async getBreakpoints(): Promise<Breakpoint[]> {
    return breakpointsIn(targetOf(this));
  }

  /**
   * Returns the code lens links that are in view, from top to bottom. If none is drawn yet but a provider has some for
   * the lines in view, it waits up to 5 s for them.
   */
  @step
  async getCodeLenses(): Promise<CodeLens[]> {
    return (await lensesInView(targetOf(this))).map((lens) => new CodeLens(new LiveElement(lens), this));
  }

  /**
   * Returns one code lens link, or `undefined` if there is no match. If the link is not drawn yet but a provider has
   * it, it scrolls there and waits up to 5 s.
   * @param indexOrTitle an index among the links in view, from 0, or a title. A whole title is preferred to a part of
   * one, and a link in view to one that is not.
   */
  @step
  async getCodeLens(indexOrTitle: number | string): Promise<CodeLens | undefined> {
    const lens = await findLens(targetOf(this), indexOrTitle);
    return lens && new CodeLens(new LiveElement(lens), this);
  }

  /**
   * Scrolls to the line, and returns the decorations that extensions have drawn on it: in the gutter, on its text, and
   * before or after its text. Returns `[]` if there are none.
   */
  @step
  async getDecorations(line: number): Promise<Decoration[]> {
    return decorationsOn(targetOf(this), line);
  }

  /**
   * Scrolls to the line, and returns the texts of its inlay hints, or `[]`. If none is drawn yet but a provider has
   * some for the line, it waits up to 5 s for them.
   */
  @step
  async getInlayHints(line: number): Promise<string[]> {
    return providedOn(targetOf(this), line, 'inlayHints');
  }

  /**
   * Scrolls to the line, and returns the underlines of its diagnostics, or `[]`. If none is drawn yet but the line has
   * diagnostics, it waits up to 5 s for them. It does not wait for an extension to publish diagnostics.
   */
  @step
  async getSquiggles(line: number): Promise<Squiggle[]> {
    return providedOn(targetOf(this), line, 'squiggles');
  }

  /**
   * Scrolls to the line, and returns the texts on it that are highlighted as occurrences of the symbol at the cursor,
   * or `[]`. If none is drawn yet but a provider has some for the line, it waits up to 5 s for them.
   */
  @step
  async getHighlights(line: number): Promise<string[]> {
    return providedOn(targetOf(this), line, 'highlights');
  }

  /**
   * Scrolls to the line, and returns the colours of its swatches as `#rrggbb`, or `[]`. If none is drawn yet but a
   * provider has some for the line, it waits up to 5 s for them.
   */
  @step
  async getColorSwatches(line: number): Promise<string[]> {
    return providedOn(targetOf(this), line, 'swatches');
  }

  /**
   * Scrolls to the line, and returns the texts on it that are underlined as links, or `[]`. If none is drawn yet but a
   * provider has some for the line, it waits up to 5 s for them.
   */
  @step
  async getLinks(line: number): Promise<string[]> {
    return providedOn(targetOf(this), line, 'links');
  }

  /**
   * Moves the cursor into a link and runs "Open Link", both through the `vscode` API. Throws if the line has no such
   * link.
   * @param text the link's whole text, as `getLinks()` returns it
   */
  @step
  async openLink(line: number, text: string): Promise<void> {
    await this.focus();
    await openLinkOn(targetOf(this), line, text);
  }

  /** Scrolls to the line, and returns the state of the folding range that starts on it, or `undefined` if none does. */
  @step
  async getFolding(line: number): Promise<'expanded' | 'collapsed' | undefined> {
    return (await providedOn(targetOf(this), line, 'folding'))[0];
  }

  /**
   * Folds (`true`) or unfolds (`false`) the range that starts on the line through the `vscode` API, and waits until the
   * editor shows that state. Throws if no folding range starts on the line.
   */
  @step
  async setFolded(line: number, folded: boolean): Promise<void> {
    await this.focus();
    await setFoldedAt(targetOf(this), line, folded);
  }

  /**
   * Scrolls to the line, and returns the colour in which the character at this column is drawn, as `#rrggbb`.
   * @throws `RangeError` if the position does not exist, holds white space, or is too far along the line to be drawn
   */
  @step
  async getTokenColor(line: number, column: number): Promise<string> {
    return tokenColorAt(targetOf(this), line, column);
  }

  /**
   * Returns the ghost text that is showing, with `\n` between its lines, or `undefined` if there is none.
   * `typeText(Key.TAB)` accepts it.
   */
  @step
  async getInlineCompletion(): Promise<string | undefined> {
    return ghostTextIn(targetOf(this));
  }

  /**
   * Moves the cursor to this position, presses the "Trigger Parameter Hints" shortcut, and returns the hints once they
   * show. Throws if none appear within the call timeout.
   */
  @step
  async openSignatureHelp(line: number, column: number): Promise<SignatureHelp> {
    const help = new SignatureHelp();
    await this.setCursor(line, column);
    await press(inputAreaOf(this), controlKey + Key.SHIFT + Key.SPACE, { mayRunExtension: true });
    await untilShown(targetOf(help));
    return help;
  }

  /**
   * Moves the cursor to this position, opens a peek view through the `vscode` API, and returns it once it lists a
   * result. Throws if VS Code finds nothing.
   */
  @step
  async openPeek(line: number, column: number, kind: PeekKind): Promise<PeekView> {
    await this.setCursor(line, column);
    return openPeek(targetOf(this), kind);
  }

  /**
   * Scrolls to the line, and returns the comment thread that is expanded beneath it, or `undefined` if there is none.
   */
  @step
  async getCommentThread(line: number): Promise<CommentThread | undefined> {
    return findThread(targetOf(this), line);
  }

  /**
   * Returns the line's comment thread. If none is expanded, it runs "Add Comment" through the `vscode` API, which
   * expands the line's thread or starts a new one, and waits until the thread shows.
   */
  @step
  async openCommentThread(line: number): Promise<CommentThread> {
    await this.setCursor(line, 1);
    let thread = await this.getCommentThread(line);
    if (!thread) await inExtensionHost((vscode) => vscode.commands.executeCommand('workbench.action.addComment'), []);
    while (!(thread ??= await this.getCommentThread(line)))
      await untilNextChange(targetOf(this), `has opened no comment thread on line ${line}`);
    return thread;
  }

  /** Focuses the editor, runs "Format Document" through the `vscode` API, and waits until the command has finished. */
  @step
  async formatDocument(): Promise<void> {
    await this.focus();
    await inExtensionHost((vscode) => vscode.commands.executeCommand('editor.action.formatDocument'), []);
    await settle();
  }
}
