import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { until } from '../engine/read';
import { locators } from '../engine/window';
import type { InputBox } from '../input/input-box';
import { WebView } from '../webview/webview';
import { arrange } from '../workbench/arrange';
import { runFromPalette } from '../workbench/palette';
import { Editor, groupOf, tabOf } from './editor';
import type { EditorView } from './editor-view';
import { tabFields } from './layout';
import { TrackedTab } from './tracked-tab';
import { saveDialog } from './save-dialog';
import { TextEditor } from './text-editor';

/** An editor that compares two texts. Get one with `new DiffEditor()`, or from `EditorView.openEditor()`. */
export class DiffEditor extends Editor {
  /** Waits until the original (left) side has loaded, and returns it as a text editor. */
  getOriginalEditor(): Promise<TextEditor> {
    return this.#side('originalEditor');
  }

  /** Waits until the modified (right) side has loaded, and returns it as a text editor. */
  getModifiedEditor(): Promise<TextEditor> {
    return this.#side('modifiedEditor');
  }

  @step
  async #side(side: 'originalEditor' | 'modifiedEditor'): Promise<TextEditor> {
    const editor = targetOf(this).part(
      side === 'originalEditor' ? 'original side' : 'modified side',
      locators().DiffEditor[side],
    );
    await until(editor, fields.has(locators().TextEditor.editorContainer), Boolean, 'has not loaded');
    return new TextEditor(this.enclosingItem as EditorView, new LiveElement(editor));
  }
}

/**
 * An editor that an extension draws in a webview (`contributes.customEditors`). Get one with `new CustomEditor()` while
 * it is the active editor.
 */
export class CustomEditor extends Editor {
  /** Returns the webview that holds the editor's content. It does not wait for the webview to load. */
  getWebView(): WebView {
    return new WebView(undefined, this);
  }

  /** Waits until the editor's webview has loaded, and clicks its middle. */
  @step
  override async click(): Promise<void> {
    await this.getWebView().click();
  }

  /** Types real keys into whatever has the focus within the editor's webview. */
  @step
  override async sendKeys(...keys: Array<string | number | Promise<string | number>>): Promise<void> {
    await this.getWebView().sendKeys(...keys);
  }

  /** Returns whether the editor's tab shows unsaved changes. */
  @step
  async isDirty(): Promise<boolean> {
    return (await tabOf(this)).values.dirty !== null;
  }

  /**
   * Clicks the editor's tab, runs the "Save" command through the `vscode` API, and waits until the tab shows no unsaved
   * changes.
   */
  @step
  async save(): Promise<void> {
    const tab = await this.getTab();
    await tab.select();
    await arrange('workbench.action.files.save');
    await until(targetOf(tab), tabFields().dirty, (dirty) => !dirty, 'still has unsaved changes');
  }

  /**
   * Clicks the editor's tab and runs "Save As..." from the command palette. Returns the file dialog once it proposes a
   * file name.
   */
  @step
  async saveAs(): Promise<InputBox> {
    await (await this.getTab()).select();
    await runFromPalette('workbench.action.files.saveAs');
    TrackedTab.of(groupOf(this))?.release();
    return saveDialog();
  }
}
