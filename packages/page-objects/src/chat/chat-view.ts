import { AbstractElement } from '../abstract-element';
import { currentCall, step } from '../engine/call';
import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { replaceEditorText } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { Miss, orThrow, quote } from '../engine/miss';
import { click } from '../engine/pointer';
import { isShownNow, untilShown } from '../engine/read';
import { settle } from '../engine/settle';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { arrange } from '../workbench/arrange';

/** One message of a chat conversation, as `ChatView.getMessages()` returns it. */
export interface ChatMessage {
  /** `'request'` for what the user has sent, and `'response'` for the answer. */
  role: 'request' | 'response';
  /** The message as rendered text, not as Markdown source. */
  text: string;
}

/**
 * The Chat view. Get it with `await new ChatView().open()`. VS Code lets a chat participant answer only if some
 * language model is registered.
 */
export class ChatView extends AbstractElement {
  /** Stands for the Chat view. It does not open it. */
  constructor() {
    super(new LiveElement(Target.inWorkbench('Chat view', locators().ChatView.constructor, { closable: true })));
  }

  /** Opens the view through the `vscode` API unless it is showing, and returns this object once it is visible. */
  @step
  async open(): Promise<this> {
    if (!(await isShownNow(targetOf(this)))) await arrange('workbench.action.chat.open');
    await untilShown(targetOf(this));
    return this;
  }

  /**
   * Enters a request with real input, clicks "Send", waits until the response is complete, and returns its rendered
   * text.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  @step
  async send(request: string, timeout?: number): Promise<string> {
    currentCall().limitTo(timeout);
    const { input, send } = locators().ChatView;
    const { length: countBefore } = await this.#everyRow();
    await replaceEditorText(targetOf(this).part('input', input), request);
    await settle();
    const button = targetOf(this).part('send button', send);
    await untilShown(button);
    await click(button, { mayRunExtension: true });

    const unanswered = new Miss(`The chat has not finished answering ${quote(request)}`, { retry: 'untilDeadline' });
    const response = await this.#rows().watch((rows) => {
      const last = rows instanceof Miss ? undefined : rows.at(-1);
      return last && last.index > countBefore && last.values.isResponse && !last.values.isLoading
        ? last.label
        : unanswered;
    });
    return orThrow(response);
  }

  /**
   * Returns the whole conversation, oldest message first, in view or not. It does not wait for a response to finish.
   */
  @step
  async getMessages(): Promise<ChatMessage[]> {
    return (await this.#everyRow()).map(({ label, values }) => ({
      role: values.isResponse ? 'response' : 'request',
      text: label,
    }));
  }

  #rows(): Collection<Record<'label' | 'isResponse' | 'isLoading', Field>> {
    const { row, text, response, loading } = locators().ChatView;
    const rowFields = { label: fields.text(text), isResponse: fields.has(response), isLoading: fields.has(loading) };
    return new Collection({ owner: targetOf(this), noun: 'message', each: row, fields: rowFields, virtual: 'list' });
  }

  async #everyRow(): Promise<Item<Record<'label' | 'isResponse' | 'isLoading', Field>>[]> {
    return orThrow(await this.#rows().watch((rows) => rows, {}));
  }
}
