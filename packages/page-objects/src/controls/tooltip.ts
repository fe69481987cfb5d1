import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { ask } from '../engine/ask';
import { asStep, step } from '../engine/call';
import { Collection } from '../engine/collection';
import { targetFrom } from '../engine/custom-target';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { capitalised, Miss, orThrow } from '../engine/miss';
import { observe } from '../engine/observe';
import { click, hover, parkPointer } from '../engine/pointer';
import { isShownNow, readText, untilGone } from '../engine/read';
import { expectEffects, settle } from '../engine/settle';
import { Target, withArticle } from '../engine/target';
import { currentWindow, locators } from '../engine/window';

/** A hover that our long delay does not apply to comes after VS Code's own, which is 500 ms, and on macOS 1,500. */
const ownDelay = 1600;

export function anyTooltip(): Target {
  return Target.inWorkbench('tooltip', locators().Tooltip.constructor, { closable: true });
}

async function closeTooltip(): Promise<void> {
  if (!(await isShownNow(anyTooltip()))) return;
  await parkPointer();
  await untilGone(anyTooltip());
}

/** Rests the pointer on a thing, and gives its tooltip once that has its content. */
export async function openTooltip(owner: Target): Promise<Tooltip | Miss> {
  if (owner.frame.length > 0)
    throw new TypeError('A webview draws no tooltips of VS Code\'s. Read the element\'s "title" attribute instead.');
  await closeTooltip();
  await hover(owner, () => ask({ op: 'catchHoverTimers', args: {} }));
  const { result: wasDue } = await ask({ op: 'endHoverDelay', args: {} });
  // An extension may be asked for the content.
  await settle();
  expectEffects();
  const tooltip = anyTooltip();
  const giveUpAt = Date.now() + (wasDue ? 0 : ownDelay);
  const absence = new Miss(`${capitalised(withArticle(owner.fullName))} shows no tooltip`);
  const { text, loadingText } = locators().Tooltip;
  const question = { op: 'read', args: { fields: { text: fields.text(text) } }, target: tooltip } as const;
  const shown = await currentWindow().clock.stoppedDuring(() =>
    observe(question, (values) => {
      if (values instanceof Miss)
        return absence.with({ retry: Date.now() < giveUpAt ? 'untilDeadline' : 'untilQuiet' });
      return values.text !== loadingText || new Miss('The tooltip is still loading', { retry: 'untilDeadline' });
    }),
  );
  if (shown instanceof Miss && shown.options.retry === 'untilDeadline') throw shown.toError();
  return shown instanceof Miss ? shown : new Tooltip(new LiveElement(tooltip));
}

/** What the workbench shows when the pointer rests on a row, a tab, a button, an icon or an item of the status bar. */
export class Tooltip extends AbstractElement {
  /** Rests the real pointer on the element, and waits for its tooltip. It throws if there is none. */
  static open(element: WebElement): Promise<Tooltip> {
    return asStep(async () => orThrow(await openTooltip(targetFrom('element', element))), {
      name: 'open',
      args: [element],
    });
  }

  /** As shown, so Markdown is rendered. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Tooltip.text));
  }

  /** Clicks the link with that text. */
  @step
  async clickLink(text: string): Promise<void> {
    const links = new Collection({
      owner: targetOf(this),
      noun: 'link',
      each: locators().Tooltip.link,
      fields: { label: fields.text() },
    });
    await click((await links.get(text)).target, { mayRunExtension: true });
  }

  /** Moves the pointer away, and waits until it has gone. */
  @step
  async close(): Promise<void> {
    await closeTooltip();
  }
}
