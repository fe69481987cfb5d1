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

export interface ChatMessage {
  role: 'request' | 'response';
  /** As shown. */
  text: string;
}

/** The Chat view. VS Code lets a participant answer only if some language model is registered. */
export class ChatView extends AbstractElement {
  constructor() {
    super(new LiveElement(Target.inWorkbench('Chat view', locators().ChatView.constructor, { closable: true })));
  }

  @step
  async open(): Promise<this> {
    if (!(await isShownNow(targetOf(this)))) await arrange('workbench.action.chat.open');
    await untilShown(targetOf(this));
    return this;
  }

  /**
   * Types a request, clicks "Send", and resolves to the text of the whole response.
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

  /** The whole conversation, in view or not. */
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
