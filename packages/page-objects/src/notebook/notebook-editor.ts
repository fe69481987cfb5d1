import type { EditorFunction } from '@extest-ui/bridge';
import type { Locator } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { buttonsIn } from '../controls/buttons';
import { Editor, groupOf } from '../editor/editor';
import { currentCall, step } from '../engine/call';
import { Collection } from '../engine/collection';
import { inAnyExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { read, readFlag, readText, untilNextChange } from '../engine/read';
import { settle } from '../engine/settle';
import { requireQuery, Target } from '../engine/target';
import { locators } from '../engine/window';

interface CellState {
  isCode: boolean;
  text: string;
  output: string;
  /** The serialised execution summary, which changes with each finished run. Empty if no run has finished. */
  lastRun: string;
  hasFailed: boolean;
}

/** Replaces the text of a cell or, if `text` is absent, selects the cell. */
interface CellChange {
  index: number;
  text?: string;
}

const readCells: EditorFunction<[number, string | null, CellChange?], CellState[] | undefined> = async (
  vscode,
  column,
  fileName,
  change,
) => {
  // In a floating window, the page's column number is not the API's `viewColumn`, so the file name has to decide.
  const named = vscode.window.visibleNotebookEditors.filter(
    ({ notebook }) => notebook.uri.path.split('/').at(-1) === fileName,
  );
  const candidates = named.length > 0 ? named : vscode.window.visibleNotebookEditors;
  const editor = candidates.find(({ viewColumn }) => Number(viewColumn) === column) ?? named[0];
  const notebook = editor?.notebook;
  if (editor && change && change.text === undefined)
    editor.selections = [new vscode.NotebookRange(change.index, change.index + 1)];
  if (notebook && change?.text !== undefined) {
    const { document } = notebook.cellAt(change.index);
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), change.text);
    await vscode.workspace.applyEdit(edit);
  }
  return notebook?.getCells().map(({ kind, document, outputs, executionSummary }) => ({
    isCode: kind === vscode.NotebookCellKind.Code,
    text: document.getText(),
    output: outputs
      .flatMap(({ items }) => items.find(({ mime }) => /^text\/plain$|\.(stdout|stderr|error)$/.test(mime)) ?? [])
      .map(({ data }) => new TextDecoder().decode(data))
      .join(''),
    lastRun:
      executionSummary?.success === undefined && !executionSummary?.timing ? '' : JSON.stringify(executionSummary),
    hasFailed: executionSummary?.success === false,
  }));
};

async function cellsOf(editor: NotebookEditor, change?: CellChange): Promise<CellState[]> {
  const { editorGroup, tabResource, activeTab } = locators().EditorView;
  const { place, fileName } = await read(groupOf(editor), {
    place: fields.placeOfOwner(editorGroup),
    fileName: fields.attribute(tabResource, activeTab),
  });
  for (;;) {
    const cells = await inAnyExtensionHost(readCells, [Number(place) + 1, fileName, change]);
    if (cells) return cells;
    await untilNextChange(targetOf(editor), 'shows no notebook');
  }
}

/**
 * Finds a notebook's content. VS Code draws it in an overlay outside the editor, which holds the id of the editor's
 * element that it covers.
 */
async function overlayOf(editor: NotebookEditor): Promise<Target> {
  const id = await readText(targetOf(editor).part('notebook', locators().EditorView.notebook), fields.attribute('id'));
  const key = [{ field: fields.attribute('data-parent-flow-to-element-id'), value: id }];
  return new Target({
    name: 'notebook',
    segment: { query: requireQuery(locators().NotebookEditor.overlay), key, closable: true },
  });
}

async function takeAction(owner: Target, each: Locator, title: string): Promise<void> {
  await click((await buttonsIn(owner, each).get(title, { withShortcut: true })).target, { mayRunExtension: true });
}

/** A kernel that runs one cell at a time may show no sign of work for a moment between two. */
const pauseBetweenCells = 1000;

/**
 * Clicks a run button, and waits for the code cells that `runs` accepts. A kernel need not run them all (most stop at
 * the first error), so the wait also ends when the kernel is idle after a failure, or for `pauseBetweenCells`.
 */
async function runAndWait(editor: NotebookEditor, button: Target, runs: (index: number) => boolean): Promise<void> {
  const before = await cellsOf(editor);
  const overlay = await overlayOf(editor);
  await click(button, { mayRunExtension: true });
  for (let lastBusyAt = Date.now(); ; await untilNextChange(targetOf(editor), 'is still running cells')) {
    const due = (await cellsOf(editor))
      .map((cell, index) => ({ ...cell, index }))
      .filter(({ isCode, index }) => isCode && runs(index));
    const ended = due.filter(({ lastRun, index }) => !['', before[index]?.lastRun].includes(lastRun));
    if (ended.length === due.length) break;
    if (ended.length === 0 || (await readFlag(overlay, fields.has(locators().NotebookEditor.running))))
      lastBusyAt = Date.now();
    else if (ended.some(({ hasFailed }) => hasFailed) || Date.now() - lastBusyAt > pauseBetweenCells) break;
  }
  await settle();
}

/**
 * A notebook. Get the active one with `new NotebookEditor()`, or a particular one from `EditorView.openEditor()`. Text
 * and outputs go through the `vscode` API. Cells are run with real clicks, so a kernel has to be selected.
 */
export class NotebookEditor extends Editor {
  /**
   * Returns all cells from top to bottom, in view or not. Each object stands for an index, so get the cells again after
   * adding, moving or deleting one.
   */
  @step
  async getCells(): Promise<NotebookCell[]> {
    const cells = await cellsOf(this);
    const parent = await overlayOf(this);
    const query = requireQuery(locators().NotebookEditor.cell);
    return cells.map(
      (_cell, row) =>
        new NotebookCell(
          new LiveElement(new Target({ name: `cell ${row}`, parent, segment: { query, row } })),
          this,
          row,
        ),
    );
  }

  /** Clicks the button with this title in the notebook's own toolbar. Throws if there is no such button. */
  @step
  async takeToolbarAction(title: string): Promise<void> {
    await takeAction(await overlayOf(this), locators().NotebookEditor.action, title);
  }

  /**
   * Clicks "Run All", and waits until every code cell has run, or the kernel has stopped at an error or been idle for a
   * second after a cell. A cell that fails does not make it throw.
   * @param timeout the time limit in ms; the default is the call timeout
   */
  @step
  async runAll(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    await runAndWait(
      this,
      (await overlayOf(this)).part('"Run All" button', locators().NotebookEditor.runAll),
      () => true,
    );
  }
}

/** The cell at one index of a notebook. Get it from `NotebookEditor.getCells()`. */
export class NotebookCell extends AbstractElement {
  readonly #editor: NotebookEditor;
  readonly #index: number;

  /** @internal */
  constructor(element: LiveElement, editor: NotebookEditor, index: number) {
    super(element, editor);
    this.#editor = editor;
    this.#index = index;
  }

  /**
   * Returns the cell's source through the `vscode` API.
   * @throws `RangeError` if the notebook no longer has a cell at this index
   */
  @step
  override async getText(): Promise<string> {
    return (await this.#state()).text;
  }

  /** Replaces the cell's source through the `vscode` API, without running the cell. */
  @step
  async setText(text: string): Promise<void> {
    await cellsOf(this.#editor, { index: this.#index, text });
    await settle();
  }

  /**
   * Returns the cell's plain text, stdout, stderr and error outputs, joined with no separator, or `''` if it has none.
   * They are read through the `vscode` API, so an error is its raw data, not the rendered text.
   */
  @step
  async getOutputText(): Promise<string> {
    return (await this.#state()).output;
  }

  /**
   * Selects the cell through the `vscode` API, which shows its toolbar, and clicks the button with this title. Throws
   * if there is no such button.
   */
  @step
  async takeAction(title: string): Promise<void> {
    await cellsOf(this.#editor, { index: this.#index });
    await settle();
    await takeAction(targetOf(this), locators().NotebookEditor.cellAction, title);
  }

  /** Returns the texts in the cell's status bar from left to right, including VS Code's own, such as the language. */
  @step
  async getStatusBarItems(): Promise<string[]> {
    const each = locators().NotebookEditor.cellStatusItem;
    const items = new Collection({ owner: targetOf(this), noun: 'item', each, fields: { label: fields.text() } });
    return (await items.all()).map(({ label }) => label);
  }

  /**
   * Clicks the cell's run button, and waits until the run has ended. A run that fails does not make it throw.
   * @param timeout the time limit in ms; the default is the call timeout
   */
  @step
  async run(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    await runAndWait(
      this.#editor,
      targetOf(this).part('run button', locators().NotebookEditor.run),
      (index) => index === this.#index,
    );
  }

  async #state(): Promise<CellState> {
    const state = (await cellsOf(this.#editor))[this.#index];
    if (!state) throw new RangeError(`The notebook no longer has a cell ${this.#index}.`);
    return state;
  }
}
