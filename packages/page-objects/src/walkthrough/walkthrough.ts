import type { EditorFunction } from '@extest-ui/bridge';
import { AbstractElement } from '../abstract-element';
import { ensureState, type WantedState } from '../controls/buttons';
import { Editor } from '../editor/editor';
import { asStep, currentCall, step } from '../engine/call';
import { Collection } from '../engine/collection';
import { inExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { Miss, notFoundError, quote, quoteAll } from '../engine/miss';
import { observe } from '../engine/observe';
import { click } from '../engine/pointer';
import { peek, readOne, readText } from '../engine/read';
import { settle } from '../engine/settle';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { arrange } from '../workbench/arrange';

/**
 * Opens a walkthrough. If no extension contributes the id, resolves to the ids that do exist instead, since VS Code
 * would silently show its welcome page.
 */
const openWalkthrough: EditorFunction<[string], string[] | undefined> = async (vscode, wanted) => {
  const ids = vscode.extensions.all.flatMap(({ id, packageJSON }) => {
    const { contributes } = packageJSON as { contributes?: { walkthroughs?: { id: string }[] } };
    return (contributes?.walkthroughs ?? []).map((walkthrough) => `${id}#${walkthrough.id}`);
  });
  if (!ids.includes(wanted)) return ids;
  await vscode.commands.executeCommand('workbench.action.openWalkthrough', wanted);
  return undefined;
};

/** One step of a walkthrough. Get it from `Walkthrough.getStep()` or `getSteps()`. */
export class WalkthroughStep extends AbstractElement {
  /** Returns the step's title as shown, without expanding the step. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Walkthrough.stepTitle));
  }

  /** Returns whether the step is ticked off as completed. */
  @step
  async isDone(): Promise<boolean> {
    return (
      (await readOne(targetOf(this), fields.attribute('aria-checked', locators().Walkthrough.checkbox))) === 'true'
    );
  }

  /**
   * Clicks the step unless it is expanded already, and waits until it is. Its media then show beside the list, in a
   * `WebView` if they are Markdown or SVG.
   */
  @step
  async select(): Promise<void> {
    const goal: WantedState = {
      field: fields.attribute('aria-expanded'),
      holds: (value) => value === 'true',
      failure: 'has not opened',
    };
    const title = targetOf(this).part('title', locators().Walkthrough.stepTitle);
    await ensureState(targetOf(this), goal, () => click(title, { mayRunExtension: true }));
  }

  /**
   * Expands the step with a click if necessary, and returns its rendered description, including the text of its
   * buttons.
   */
  @step
  async getDescription(): Promise<string> {
    await this.select();
    return readText(targetOf(this), fields.text(locators().Walkthrough.stepDescription));
  }

  /** Expands the step if necessary, and clicks its button or link with this whole text. Throws if there is none. */
  @step
  async takeAction(title: string): Promise<void> {
    await this.select();
    const each = locators().Walkthrough.action;
    const actions = new Collection({ owner: targetOf(this), noun: 'action', each, fields: { label: fields.text() } });
    await click((await actions.get(title)).target, { mayRunExtension: true });
  }
}

/**
 * A walkthrough (`contributes.walkthroughs`) in the editor area. Get one from `Walkthrough.open()`, or with
 * `new Walkthrough()` if it is the active editor already.
 */
export class Walkthrough extends Editor {
  /**
   * Opens an extension's walkthrough through the `vscode` API, and waits for its steps. Throws if no extension
   * contributes it, or if it does not open, as when its `when` clause is false.
   * @param id the extension's id and the walkthrough's, as in `acme.todo#start`
   */
  static open(id: string): Promise<Walkthrough> {
    const open = async (): Promise<Walkthrough> => {
      // VS Code registers extensions' walkthroughs only when a walkthrough is first opened, and shows a built-in one
      // meanwhile. So the command is repeated until the right one shows.
      for (;;) {
        const others = await inExtensionHost(openWalkthrough, [id]);
        if (others)
          throw notFoundError(`No extension has the walkthrough ${quote(id)}`, `There are: ${quoteAll(others)}`);
        await settle({ mayRunExtension: true });
        const walkthrough = new Walkthrough();
        const { step: each, stepId } = locators().Walkthrough;
        const absence = new Miss(`The walkthrough ${quote(id)} has not opened`, { details: ['Is its "when" false?'] });
        const shown = await observe(
          { op: 'read', args: { fields: { first: fields.attribute(stepId, each) } }, target: targetOf(walkthrough) },
          (values) => (!(values instanceof Miss) && values.first?.startsWith(`${id}#`)) || absence,
        );
        if (shown === true) return walkthrough;
        if (currentCall().expired) throw absence.with({ retry: 'untilDeadline' }).toError();
        // Close the wrong walkthrough first, or the reused tab would keep its title.
        if (await peek(targetOf(walkthrough).part('step', each), {}))
          await arrange('workbench.action.closeActiveEditor');
      }
    };
    return asStep(open, { name: 'open', args: [id] });
  }

  /** Returns the title above the steps. `getTitle()` returns the title on the tab instead. */
  @step
  async getHeading(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Walkthrough.heading));
  }

  /** Returns the steps from top to bottom. A step whose `when` clause is false is left out. */
  @step
  async getSteps(): Promise<WalkthroughStep[]> {
    return (await this.#steps().all()).map(({ target }) => new WalkthroughStep(new LiveElement(target), this));
  }

  /** Returns the step with this whole title. Throws if there is none, and lists the steps in the error. */
  @step
  async getStep(title: string): Promise<WalkthroughStep> {
    return new WalkthroughStep(new LiveElement((await this.#steps().get(title)).target), this);
  }

  #steps(): Collection<Record<'label' | 'id', Field>> {
    const { step: each, stepTitle, stepId } = locators().Walkthrough;
    const stepFields = { label: fields.text(stepTitle), id: fields.attribute(stepId) };
    return new Collection({ owner: targetOf(this), noun: 'step', each, fields: stepFields, identity: ['id'] });
  }
}
