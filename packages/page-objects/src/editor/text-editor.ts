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
import { OwnTab } from './own-tab';
import { openPeek, type PeekKind, type PeekView } from './peek-view';
import { decorationsOn, ghostTextIn, providedOn, tokenColorAt } from './rendering';
import { saveDialog } from './save-dialog';
import { SignatureHelp } from './signature-help';
import { type Change, hiddenDocument, inputAreaIn, type TextDocument, textModel } from './text-model';
import { columnAt, findOccurrence, lineNumbered, linesOf, placeAt, type Span } from './text-positions';

/**
 * After the cursor has moved, VS Code asks for the light bulb's fixes, which cancels any request that is under way.
 * It does so after the first of these delays, and after both if its last request was the user's.
 */
const lightBulbDelays = [250, 500];

function inputAreaOf(editor: TextEditor): Target {
  return inputAreaIn(targetOf(editor));
}

/** Reading the document of a tab that is not in front leaves it there. */
async function documentOf(editor: TextEditor): Promise<TextDocument> {
  const own = OwnTab.of(groupOf(editor));
  return (own?.uri && (await own.isHidden()) && (await hiddenDocument(own.uri))) || textModel(targetOf(editor));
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

async function arrange(editor: TextEditor, change: Change): Promise<void> {
  await focus(inputAreaOf(editor));
  await textModel(targetOf(editor), change);
  await settle();
}

/**
 * The text editor that a group is showing. Lines and columns count from 1, and columns are those of the status bar,
 * where a tab reaches the next tab stop. Text is read and arranged through the bridge, never through the clipboard;
 * typing and saving use real keys.
 */
export class TextEditor extends Editor {
  /** The lines where this object has set a breakpoint. */
  breakPoints: number[] = [];

  @step
  async isDirty(): Promise<boolean> {
    return (await tabOf(this)).values.dirty !== null;
  }

  /** Presses the save shortcut, and returns when the file is written. An untitled editor opens the file dialog instead. */
  @step
  async save(): Promise<void> {
    const tab = await tabOf(this);
    const { uri } = await textModel(targetOf(this));
    await press(inputAreaOf(this), `${controlKey}s`, { mayRunExtension: true });
    if (uri.startsWith('untitled:')) OwnTab.of(groupOf(this))?.release();
    else await until(tab.target, tabFields().dirty, (dirty) => !dirty, 'still has unsaved changes');
  }

  /** Resolves to the file dialog. */
  @step
  async saveAs(): Promise<InputBox> {
    await press(inputAreaOf(this), `${controlKey}${Key.SHIFT}s`, { mayRunExtension: true });
    OwnTab.of(groupOf(this))?.release();
    return saveDialog();
  }

  @step
  async getFileUri(): Promise<string> {
    return (await documentOf(this)).uri;
  }

  @step
  async getFilePath(): Promise<string> {
    return (await documentOf(this)).path;
  }

  @step
  async hasFocus(): Promise<boolean> {
    return !(await OwnTab.of(groupOf(this))?.isHidden()) && readFlag(inputAreaOf(this), fields.focused());
  }

  /** Gives it the keyboard focus, and leaves the cursor where it is. */
  @step
  async focus(): Promise<void> {
    await focus(inputAreaOf(this));
    await settle();
  }

  /** The whole text, exactly, however much of it is in view. */
  @step
  override async getText(): Promise<string> {
    return (await documentOf(this)).text;
  }

  /** Replaces the whole text, with no auto-indent or auto-closing, and then formats it if asked to. */
  @step
  async setText(text: string, formatText: boolean = false): Promise<void> {
    await arrange(this, { replace: { span: 'all', text } });
    if (formatText) await this.formatDocument();
  }

  clearText(): Promise<void> {
    return this.setText('');
  }

  @step
  async getTextAtLine(line: number): Promise<string> {
    return lineNumbered(await linesIn(this), line);
  }

  @step
  async setTextAtLine(line: number, text: string): Promise<void> {
    const { length } = lineNumbered(await linesIn(this), line);
    await arrange(this, {
      replace: { span: { start: { line: line - 1, character: 0 }, end: { line: line - 1, character: length } }, text },
    });
  }

  @step
  async getNumberOfLines(): Promise<number> {
    return (await linesIn(this)).length;
  }

  /** The line of that occurrence of the text, of the last one if there are fewer, or -1 if there is none. */
  @step
  async getLineOfText(text: string, occurrence: number = 1): Promise<number> {
    const span = occurrenceIn(await linesIn(this), text, occurrence);
    return span ? span.start.line + 1 : -1;
  }

  /** Selects that occurrence of the text, or the last one if there are fewer. An empty text selects nothing. */
  @step
  async selectText(text: string, occurrence: number = 1): Promise<void> {
    const select = occurrenceIn(await linesIn(this), text, occurrence);
    // "Text '…' not found" is ExTester's wording. Suites that were written for it assert that text, so it must stay.
    if (!select) throw notFoundError(`Text '${text}' not found in ${quote(await this.getTitle())}`);
    await arrange(this, { select });
  }

  @step
  async getSelectedText(): Promise<string> {
    return (await textModel(targetOf(this))).selectedText;
  }

  /** Types with real keys at the cursor, so auto-closing and suggestions act as they do for a user. Takes `Key` values. */
  @step
  async typeText(text: string): Promise<void> {
    await press(inputAreaOf(this), text, { mayRunExtension: true });
  }

  @step
  async typeTextAt(line: number, column: number, text: string): Promise<void> {
    await this.setCursor(line, column);
    await this.typeText(text);
  }

  @step
  async setCursor(line: number, column: number, timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    const { text, tabSize } = await textModel(targetOf(this));
    const place = placeAt(linesOf(text), line, column, tabSize);
    await arrange(this, { select: { start: place, end: place } });
  }

  /** The same as `setCursor`. */
  moveCursor(line: number, column: number, timeout?: number): Promise<void> {
    return this.setCursor(line, column, timeout);
  }

  /** The cursor's line and column. */
  @step
  async getCoordinates(timeout?: number): Promise<[number, number]> {
    currentCall().limitTo(timeout);
    const { text, cursor, tabSize } = await textModel(targetOf(this));
    return [cursor.line + 1, columnAt(linesOf(text)[cursor.line] ?? '', cursor.character, tabSize)];
  }

  /** The label is `Spaces` or `Tab Size` in every display language. */
  @step
  async getIndentation(): Promise<{ label: string; value: number }> {
    const { insertSpaces, tabSize } = await textModel(targetOf(this));
    return { label: insertSpaces ? 'Spaces' : 'Tab Size', value: tabSize };
  }

  @step
  async getSelection(): Promise<Selection | undefined> {
    const { selection } = locators().TextEditor;
    if (!(await readFlag(targetOf(this), fields.shown(selection)))) return undefined;
    return new Selection(new LiveElement(targetOf(this).part('selection', selection)), this);
  }

  /**
   * Opens the suggestions with Ctrl+Space and resolves to them, or closes them with Escape.
   * If the extension for the file's language is still starting, it waits for that.
   */
  @step
  async toggleContentAssist(open: boolean): Promise<ContentAssist | void> {
    return open ? ContentAssist.openInEditor(this, inputAreaOf(this)) : ContentAssist.close(inputAreaOf(this));
  }

  @step
  async openFindWidget(timeout?: number): Promise<FindWidget> {
    currentCall().limitTo(timeout);
    const widget = targetOf(this).part('find widget', locators().TextEditor.findWidget);
    await press(inputAreaOf(this), `${controlKey}f`);
    await untilStill(widget);
    return new FindWidget(new LiveElement(widget), this);
  }

  /** Puts the cursor there, and opens the hover with its shortcut. */
  @step
  async openHover(line: number, column: number): Promise<EditorHover> {
    const hover = targetOf(this).part('hover', locators().EditorHover.constructor, { closable: true });
    await this.setCursor(line, column);
    await press(inputAreaOf(this), `${controlKey}ki`, { mayRunExtension: true });
    await untilShown(hover);
    return new EditorHover(new LiveElement(hover), this);
  }

  /** Puts the cursor there, and opens the quick fixes with their shortcut. */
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

  /** Renames the symbol there with F2, and returns when this document has changed. */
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

  /** Puts the cursor on the line and presses F9. Resolves to whether the line has a breakpoint now. */
  @step
  async toggleBreakpoint(line: number): Promise<boolean> {
    await this.setCursor(line, 1);
    const hasOne = await toggleAtCursor(targetOf(this), line);
    this.breakPoints = hasOne ? [...this.breakPoints, line] : this.breakPoints.filter((other) => other !== line);
    return hasOne;
  }

  /** Where the program is paused, if that is in view. */
  @step
  async getPausedBreakpoint(): Promise<Breakpoint | undefined> {
    return pausedIn(targetOf(this));
  }

  /** Scrolls to the line, and resolves to its breakpoint if it has one. */
  @step
  async getBreakpoint(line: number): Promise<Breakpoint | undefined> {
    return breakpointOn(targetOf(this), line);
  }

  /** The breakpoints that are in view, from the top. */
  @step
  async getBreakpoints(): Promise<Breakpoint[]> {
    return breakpointsIn(targetOf(this));
  }

  /** The links of the code lenses that are in view, from the top. If there are none yet and a provider has some, it waits. */
  @step
  async getCodeLenses(): Promise<CodeLens[]> {
    return (await lensesInView(targetOf(this))).map((lens) => new CodeLens(new LiveElement(lens), this));
  }

  /** The link at that index among those in view, or the one with that title, in view or not. An exact title beats a partial one. */
  @step
  async getCodeLens(indexOrTitle: number | string): Promise<CodeLens | undefined> {
    const lens = await findLens(targetOf(this), indexOrTitle);
    return lens && new CodeLens(new LiveElement(lens), this);
  }

  /** Scrolls to the line, and gives what extensions have drawn on it: in the gutter, on its text, and before and after that. */
  @step
  async getDecorations(line: number): Promise<Decoration[]> {
    return decorationsOn(targetOf(this), line);
  }

  /** Scrolls to the line, and gives the texts of its inlay hints. If there are none yet and a provider has some, it waits. */
  @step
  async getInlayHints(line: number): Promise<string[]> {
    return providedOn(targetOf(this), line, 'inlayHints');
  }

  /** Scrolls to the line, and gives the underlines of its diagnostics. If there are none yet and it has diagnostics, it waits. */
  @step
  async getSquiggles(line: number): Promise<Squiggle[]> {
    return providedOn(targetOf(this), line, 'squiggles');
  }

  /** Scrolls to the line, and gives its texts that are highlighted for the symbol at the cursor. It waits as `getInlayHints` does. */
  @step
  async getHighlights(line: number): Promise<string[]> {
    return providedOn(targetOf(this), line, 'highlights');
  }

  /** Scrolls to the line, and gives the colours of its swatches, as `#rrggbb`. It waits as `getInlayHints` does. */
  @step
  async getColorSwatches(line: number): Promise<string[]> {
    return providedOn(targetOf(this), line, 'swatches');
  }

  /** Scrolls to the line, and gives its texts that are underlined as links. It waits as `getInlayHints` does. */
  @step
  async getLinks(line: number): Promise<string[]> {
    return providedOn(targetOf(this), line, 'links');
  }

  /** Puts the cursor into the line's link with that text, and runs "Open Link" through the bridge. */
  @step
  async openLink(line: number, text: string): Promise<void> {
    await this.focus();
    await openLinkOn(targetOf(this), line, text);
  }

  /** Scrolls to the line, and gives the state of the folding range that starts there, or undefined if none does. */
  @step
  async getFolding(line: number): Promise<'expanded' | 'collapsed' | undefined> {
    return (await providedOn(targetOf(this), line, 'folding'))[0];
  }

  /** Folds or unfolds the range that starts on the line, through the bridge. It throws if none does. */
  @step
  async setFolded(line: number, folded: boolean): Promise<void> {
    await this.focus();
    await setFoldedAt(targetOf(this), line, folded);
  }

  /** Scrolls to the line, and gives the colour that the character at that column is drawn in, as `#rrggbb`. */
  @step
  async getTokenColor(line: number, column: number): Promise<string> {
    return tokenColorAt(targetOf(this), line, column);
  }

  /** The ghost text that is showing, if any is. `typeText(Key.TAB)` accepts it. */
  @step
  async getInlineCompletion(): Promise<string | undefined> {
    return ghostTextIn(targetOf(this));
  }

  /** Puts the cursor there, and opens the parameter hints with their shortcut. */
  @step
  async openSignatureHelp(line: number, column: number): Promise<SignatureHelp> {
    const help = new SignatureHelp();
    await this.setCursor(line, column);
    await press(inputAreaOf(this), controlKey + Key.SHIFT + Key.SPACE, { mayRunExtension: true });
    await untilShown(targetOf(help));
    return help;
  }

  /** Puts the cursor there, and opens a peek view through the bridge. If VS Code finds nothing, it throws. */
  @step
  async openPeek(line: number, column: number, kind: PeekKind): Promise<PeekView> {
    await this.setCursor(line, column);
    return openPeek(targetOf(this), kind);
  }

  /** Scrolls to the line, and gives the thread of comments that is expanded beneath it, if one is. */
  @step
  async getCommentThread(line: number): Promise<CommentThread | undefined> {
    return findThread(targetOf(this), line);
  }

  /** Expands the line's thread of comments through the bridge, or starts one if it has none. */
  @step
  async openCommentThread(line: number): Promise<CommentThread> {
    await this.setCursor(line, 1);
    let thread = await this.getCommentThread(line);
    if (!thread) await inExtensionHost((vscode) => vscode.commands.executeCommand('workbench.action.addComment'), []);
    while (!(thread ??= await this.getCommentThread(line)))
      await untilNextChange(targetOf(this), `has opened no comment thread on line ${line}`);
    return thread;
  }

  /** Runs "Format Document" through the bridge, and returns when the formatter is done. */
  @step
  async formatDocument(): Promise<void> {
    await this.focus();
    await inExtensionHost((vscode) => vscode.commands.executeCommand('editor.action.formatDocument'), []);
    await settle();
  }
}
