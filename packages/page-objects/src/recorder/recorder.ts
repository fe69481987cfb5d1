import { randomUUID } from 'node:crypto';
import { EditorView } from '../editor/editor-view';
import { TextEditor } from '../editor/text-editor';
import { ask } from '../engine/ask';
import { asStep } from '../engine/call';
import { enclosing, type Entry } from '../outline/entries';
import { expressionOf } from '../outline/expressions';
import { outlineKinds } from '../outline/kinds';
import { outerFrameOf } from '../outline/snapshot';
import { TerminalView } from '../panel/terminal-view';
import { pickedEntry, recordAssertion } from './assertions';
import { recordPress } from './clicks';
import { recordChoice, recordFill } from './inputs';
import { Keyboard } from './keys';
import { type Scene, sceneOf } from './scene';
import { type Dialect, Script } from './script';

/** How long the page may hold a request for events, in ms. A new webview can go unrecorded for that long. */
const holdTime = 100;

/** The text of an editor or a terminal, neither of which is whole in the DOM. */
async function textOf(entry: Entry | undefined): Promise<string | undefined> {
  if (entry?.kind === 'terminal') return new TerminalView().getText();
  if (entry?.kind !== 'text editor') return undefined;
  const group = await new EditorView().getEditorGroup(Number(enclosing(entry, 'editor group')?.values.index));
  return new TextEditor(group).getText();
}

/** An entry's expression with its receivers written out, so that it needs no variable. */
function wholeExpression(entry: Entry | undefined): string | undefined {
  const expression = entry && expressionOf(entry);
  if (!expression) return entry && wholeExpression(entry.parent);
  const receiver = expression.receiver && wholeExpression(expression.receiver);
  const code = expression.code(receiver?.startsWith('await ') ? `(${receiver})` : (receiver ?? ''));
  return expression.gives === 'object' ? code : `await ${code}`;
}

/** Writes down what a person does in the window, as the body of a test. */
export class Recorder {
  readonly script: Script;
  /** Whether the toolbar's Stop has been pressed. */
  isStopped = false;
  readonly #token = randomUUID();
  readonly #keyboard: Keyboard;
  /** A press that is not recorded yet. Only the next gesture shows whether it was a click or a drag. */
  #press: Scene<'press'> | undefined;
  #note = '';

  /** @param onLocate gets the expression of an element that has been picked with Locate */
  constructor(
    dialect: Dialect,
    private readonly onLocate: (expression: string) => void,
  ) {
    this.script = new Script(dialect);
    this.#keyboard = new Keyboard(this.script);
  }

  /** Records the gestures made since the last call, waiting a moment if there are none. Call it in a loop. */
  async poll(): Promise<void> {
    const events = await asStep(async () => {
      const args = { kinds: outlineKinds(), token: this.#token, note: this.#note, within: holdTime };
      const { events = [], unrecorded = [] } = (await ask({ op: 'record', args })).result ?? {};
      // A failure is ignored: a webview that is not ready yet is listed again next time, and a closed one is not.
      for (const node of unrecorded)
        await outerFrameOf(node)
          .then((frame) => ask({ op: 'recordWebview', args: { token: this.#token }, frame }))
          .catch(() => undefined);
      return events;
    });
    for (const event of events) if (!this.isStopped) await this.#take(sceneOf(event));
  }

  /** Records the pending press, if any. With no `after`, its release never came, as when it closed its webview. */
  finish(after?: Scene<'release' | 'drop'>): void {
    if (this.#press) recordPress(this.script, this.#press, after);
    this.#press = undefined;
  }

  async #take(scene: Scene): Promise<void> {
    const { script } = this;
    const { gesture, hit, place } = scene;
    this.finish(
      gesture.type === 'release' || gesture.type === 'drop' ? (scene as Scene<'release' | 'drop'>) : undefined,
    );
    if (gesture.type === 'press') this.#press = { ...scene, gesture };
    else if (gesture.type === 'key') this.#keyboard.record({ ...scene, gesture });
    else if (gesture.type === 'fill') recordFill(script, { ...scene, gesture });
    else if (gesture.type === 'choose') recordChoice(script, { ...scene, gesture });
    else if (gesture.type === 'paste' && enclosing(hit, 'text editor'))
      script.comment('a use of the clipboard, which tests leave alone.');
    else if (gesture.type === 'assert' && !recordAssertion(script, hit, await textOf(pickedEntry(hit))))
      script.comment(`an assertion on ${place}, which no page object can read.`);
    this.isStopped = gesture.type === 'stop';
    this.#note = script.lines.at(-1) ?? '';
    if (gesture.type === 'locate')
      this.onLocate((this.#note = wholeExpression(hit) ?? `No page object reaches ${place}.`));
  }
}
