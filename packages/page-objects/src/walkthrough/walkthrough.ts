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

/** Resolves to the ids that there are, if that is none of them. VS Code would then show its welcome page. */
const openWalkthrough: EditorFunction<[string], string[] | undefined> = async (vscode, wanted) => {
  const ids = vscode.extensions.all.flatMap(({ id, packageJSON }) => {
    const { contributes } = packageJSON as { contributes?: { walkthroughs?: { id: string }[] } };
    return (contributes?.walkthroughs ?? []).map((walkthrough) => `${id}#${walkthrough.id}`);
  });
  if (!ids.includes(wanted)) return ids;
  await vscode.commands.executeCommand('workbench.action.openWalkthrough', wanted);
  return undefined;
};

/** One step of a walkthrough. */
export class WalkthroughStep extends AbstractElement {
  /** As shown. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Walkthrough.stepTitle));
  }

  /** Whether it is ticked off. */
  @step
  async isDone(): Promise<boolean> {
    return (
      (await readOne(targetOf(this), fields.attribute('aria-checked', locators().Walkthrough.checkbox))) === 'true'
    );
  }

  /** Clicks it unless it is open. Its media then show beside the list, in a `WebView` if they are Markdown or SVG. */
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

  /** Opens it, and gives its text with that of its buttons. */
  @step
  async getDescription(): Promise<string> {
    await this.select();
    return readText(targetOf(this), fields.text(locators().Walkthrough.stepDescription));
  }

  /** Opens it, and clicks its button or link with that text. */
  @step
  async takeAction(title: string): Promise<void> {
    await this.select();
    const each = locators().Walkthrough.action;
    const actions = new Collection({ owner: targetOf(this), noun: 'action', each, fields: { label: fields.text() } });
    await click((await actions.get(title)).target, { mayRunExtension: true });
  }
}

/** The walkthrough that an editor group is showing. */
export class Walkthrough extends Editor {
  /**
   * Opens an extension's walkthrough through the bridge, and waits for its steps.
   * @param id the extension's id and the walkthrough's, as in `acme.todo#start`
   */
  static open(id: string): Promise<Walkthrough> {
    const open = async (): Promise<Walkthrough> => {
      // VS Code takes in the extensions' walkthroughs only when one is first opened, and shows its own meanwhile.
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
        // Its tab would keep the other's title.
        if (await peek(targetOf(walkthrough).part('step', each), {}))
          await arrange('workbench.action.closeActiveEditor');
      }
    };
    return asStep(open, { name: 'open', args: [id] });
  }

  /** The title above its steps. */
  @step
  async getHeading(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Walkthrough.heading));
  }

  /** The steps whose `when` holds, from the top. */
  @step
  async getSteps(): Promise<WalkthroughStep[]> {
    return (await this.#steps().all()).map(({ target }) => new WalkthroughStep(new LiveElement(target), this));
  }

  /** The step with that title. If there is none, the error lists those there are. */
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
