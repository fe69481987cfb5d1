import { choose, chosenIn, optionsOf } from '../controls/select-box';
import { textModel } from '../editor/text-model';
import { step } from '../engine/call';
import { unlessAbsent } from '../engine/collection';
import { fields } from '../engine/fields';
import { targetOf } from '../engine/live-element';
import { Miss } from '../engine/miss';
import { observe } from '../engine/observe';
import { click } from '../engine/pointer';
import { readOne, until, untilNextChange } from '../engine/read';
import { expectEffects } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ElementWithContextMenu } from '../menus/menu-owners';
import type { BottomBarPanel } from './bottom-bar-panel';
import { ownControlOf, viewIn } from './panel';

function channelBoxOf(view: OutputView): Promise<Target> {
  return ownControlOf(targetOf(view), 'list of channels', locators().SelectBox.constructor);
}

/**
 * The Output view in the panel. `BottomBarPanel.openOutputView` opens and returns it. VS Code shows a channel's new
 * text a moment after it is written, so wait for that with `waitFor`.
 */
export class OutputView extends ElementWithContextMenu {
  /** Stands for the view, and does not open it. */
  constructor(panel?: BottomBarPanel) {
    super(viewIn(panel, 'Output view', locators().OutputView.constructor), panel);
  }

  /** The names in the drop-down of channels, in order. The drop-down is not opened. */
  @step
  async getChannelNames(): Promise<string[]> {
    return optionsOf(await channelBoxOf(this));
  }

  /** The name of the channel that is selected in the drop-down. */
  @step
  async getCurrentChannel(): Promise<string> {
    return chosenIn(await channelBoxOf(this));
  }

  /**
   * Picks the channel with that whole name from the drop-down, and waits until it shows. It throws if there is none.
   */
  @step
  async selectChannel(name: string): Promise<void> {
    const { dataUri, editorContainer } = locators().TextEditor;
    const shown = fields.attribute(dataUri, editorContainer);
    const before = await readOne(targetOf(this), shown);
    if (!(await choose(await channelBoxOf(this), name))) return;
    await until(targetOf(this), shown, (uri) => uri !== null && uri !== before, 'has not switched to the channel');
    expectEffects();
  }

  /** The whole text of the current channel, read through the bridge, or `''` if it is empty. */
  @step
  override async getText(): Promise<string> {
    const view = targetOf(this);
    // An empty channel may be one that is still being read from disk.
    const text = await observe(
      { op: 'read', args: { fields: { text: fields.text() } }, target: view },
      async (shown) =>
        shown instanceof Miss ? shown : (await textModel(view)).text || new Miss('Empty', { isItem: true }),
    );
    return unlessAbsent(text) ?? '';
  }

  /** Clicks the view's clear button, and waits until the old text has gone, which it checks through the bridge. */
  @step
  async clearText(): Promise<void> {
    const view = targetOf(this);
    const { text: before } = await textModel(view);
    await click(await ownControlOf(view, 'clear button', locators().BottomBarViews.clearText));
    while (before !== '' && (await textModel(view)).text.startsWith(before))
      await untilNextChange(view, 'has not been cleared');
  }
}
