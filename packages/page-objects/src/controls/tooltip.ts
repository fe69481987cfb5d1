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

/**
 * How long to wait for a hover that ignores the long delay in our settings (see `in-page/hover-delay.ts`). Such a hover
 * comes after VS Code's default delay, which is 500 ms, or 1,500 ms on macOS.
 */
const defaultHoverTimeout = 1600;

export function anyTooltip(): Target {
  return Target.inWorkbench('tooltip', locators().Tooltip.constructor, { closable: true });
}

async function closeTooltip(): Promise<void> {
  if (!(await isShownNow(anyTooltip()))) return;
  await parkPointer();
  await untilGone(anyTooltip());
}

/**
 * Rests the pointer on an element, and resolves to its tooltip once the content has loaded, or to a miss if none shows.
 */
export async function openTooltip(owner: Target): Promise<Tooltip | Miss> {
  if (owner.frame.length > 0)
    throw new TypeError('A webview draws no tooltips of VS Code\'s. Read the element\'s "title" attribute instead.');
  await closeTooltip();
  await hover(owner, () => ask({ op: 'catchHoverTimers', args: {} }));
  const { result: hadHoverTimer } = await ask({ op: 'endHoverDelay', args: {} });
  // An extension may be asked for the content.
  await settle();
  expectEffects();
  const tooltip = anyTooltip();
  const giveUpAt = Date.now() + (hadHoverTimer ? 0 : defaultHoverTimeout);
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

/**
 * The hover that VS Code shows when the mouse rests on a row, a tab, a button, an icon or a status bar item. Get it
 * with `Tooltip.open(element)`.
 */
export class Tooltip extends AbstractElement {
  /**
   * Rests the real mouse on the element, and waits until its tooltip has loaded. It throws if no tooltip shows, or if
   * the element is inside a webview.
   */
  static open(element: WebElement): Promise<Tooltip> {
    return asStep(async () => orThrow(await openTooltip(targetFrom('element', element))), {
      name: 'open',
      args: [element],
    });
  }

  /** The tooltip's text as shown, so Markdown comes without its markup. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Tooltip.text));
  }

  /** Clicks the link with that whole text. It throws if the tooltip has no such link. */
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

  /** Moves the mouse away, and waits until the tooltip has gone. It does nothing if none is showing. */
  @step
  async close(): Promise<void> {
    await closeTooltip();
  }
}
