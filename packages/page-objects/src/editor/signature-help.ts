import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readOne, readText, until } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { closeWithEscape } from './editor-parts';

/**
 * The parameter hints of a text editor. Get them from `TextEditor.openSignatureHelp()`, or with `new SignatureHelp()`
 * after typing a trigger character.
 */
export class SignatureHelp extends AbstractElement {
  /** Stands for whichever parameter hints are showing. It does not open them. */
  constructor() {
    super(
      new LiveElement(Target.inWorkbench('signature help', locators().SignatureHelp.constructor, { closable: true })),
    );
  }

  /** Returns the whole signature of the overload that is showing. */
  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().SignatureHelp.label));
  }

  /** Returns the highlighted parameter of the signature, or `undefined` if none is highlighted. */
  @step
  async getActiveParameter(): Promise<string | undefined> {
    return (await readOne(targetOf(this), fields.text(locators().SignatureHelp.activeParameter))) || undefined;
  }

  /** Returns the rendered documentation of the active parameter, followed by that of the signature. */
  @step
  async getDocumentation(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().SignatureHelp.documentation));
  }

  /** Clicks the arrow to the next overload, and waits until that overload shows. Throws if there is only one. */
  @step
  async next(): Promise<void> {
    const { overloads, next } = locators().SignatureHelp;
    const before = await readOne(targetOf(this), fields.text(overloads));
    await click(targetOf(this).part('button for the next overload', next));
    await until(targetOf(this), fields.text(overloads), (now) => now !== before, 'shows no other overload');
  }

  /** Presses Escape if the hints are showing, and waits until they are gone. */
  @step
  async close(): Promise<void> {
    await closeWithEscape(this);
  }
}
