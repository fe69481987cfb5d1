import { currentCall, step } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { controlKey, focus, press } from '../engine/keyboard';
import { targetOf } from '../engine/live-element';
import { quote } from '../engine/miss';
import { readFlag, until } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { activeTabOf, Editor } from './editor';
import { tabFields } from './layout';
import { type Change, textModel } from './text-model';
import { columnAt, findOccurrence, lineNumbered, linesOf, placeAt } from './text-positions';

function inputAreaOf(editor: TextEditor): Target {
  return targetOf(editor).part('text input', locators().Editor.inputArea);
}

async function linesIn(editor: TextEditor): Promise<string[]> {
  return linesOf((await textModel(targetOf(editor))).text);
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
  @step
  async isDirty(): Promise<boolean> {
    return (await activeTabOf(this)).values.dirty !== null;
  }

  /** Presses the save shortcut, and returns when the file is written. An untitled editor opens the file dialog instead. */
  @step
  async save(): Promise<void> {
    const [tab, { uri }] = [await activeTabOf(this), await textModel(targetOf(this))];
    await press(inputAreaOf(this), `${controlKey}s`, { openEnded: true });
    if (!uri.startsWith('untitled:'))
      await until(tab.target, tabFields().dirty, (dirty) => !dirty, 'still has unsaved changes');
  }

  @step
  async getFileUri(): Promise<string> {
    return (await textModel(targetOf(this))).uri;
  }

  @step
  async getFilePath(): Promise<string> {
    return (await textModel(targetOf(this))).path;
  }

  @step
  async hasFocus(): Promise<boolean> {
    return readFlag(inputAreaOf(this), fields.focused());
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
    return (await textModel(targetOf(this))).text;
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
    const span = findOccurrence(await linesIn(this), text, occurrence);
    return span ? span.start.line + 1 : -1;
  }

  /** Selects that occurrence of the text, or the last one if there are fewer. */
  @step
  async selectText(text: string, occurrence: number = 1): Promise<void> {
    const select = findOccurrence(await linesIn(this), text, occurrence);
    if (!select) throw new Error(`Text '${text}' not found in ${quote(await this.getTitle())}.`);
    await arrange(this, { select });
  }

  @step
  async getSelectedText(): Promise<string> {
    return (await textModel(targetOf(this))).selectedText;
  }

  /** Types with real keys at the cursor, so auto-closing and suggestions act as they do for a user. Takes `Key` values. */
  @step
  async typeText(text: string): Promise<void> {
    await press(inputAreaOf(this), text, { openEnded: true });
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

  /** Runs "Format Document" through the bridge, and returns when the formatter is done. */
  @step
  async formatDocument(): Promise<void> {
    await this.focus();
    await inExtensionHost((vscode) => vscode.commands.executeCommand('editor.action.formatDocument'), []);
    await settle();
  }
}
