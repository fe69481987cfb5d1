import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch } from '../engine/matching';
import { click } from '../engine/pointer';
import { readFlag, until } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { SideBarView } from '../side-bar/side-bar-view';
import { setSectionExpanded } from '../side-bar/view-section';
import { MultiScmProvider, type ScmProvider, scmTreeIn, SingleScmProvider } from './scm-provider';

function sectionOf(view: ScmView): Target {
  return targetOf(view).part('section of changes', locators().ScmView.section);
}

/** The Source Control view. */
export class ScmView extends SideBarView {
  /** The repository with that name. Where there is only one, it is that one whatever the name. */
  @step
  async getProvider(title?: string): Promise<ScmProvider | undefined> {
    const providers = await this.getProviders();
    if (!title || providers[0] instanceof SingleScmProvider) return providers[0];
    const titled: [string, ScmProvider][] = [];
    for (const provider of providers) titled.push([await provider.getTitle(), provider]);
    return bestMatch(titled, ([name]) => name, title)?.[1];
  }

  @step
  async getProviders(): Promise<ScmProvider[]> {
    const section = sectionOf(this);
    await setSectionExpanded(section, true);
    const rows = await scmTreeIn(section).rows.all();
    const providers = rows
      .filter(({ values }) => values.isProvider)
      .map(({ target }) => new MultiScmProvider(new LiveElement(target), this));
    return providers.length > 0 || rows.length === 0
      ? providers
      : [new SingleScmProvider(new LiveElement(section), this)];
  }

  /** Clicks the button that a folder with no repository offers, and says whether there was one. */
  @step
  async initializeRepository(): Promise<boolean> {
    const { initButton } = locators().ScmView;
    if (!(await readFlag(targetOf(this), fields.shown(initButton)))) return false;
    await click(targetOf(this).part('button', initButton), { openEnded: true });
    await until(targetOf(this), fields.shown(initButton), (shown) => !shown, 'has no repository yet');
    return true;
  }
}

/** The same as `ScmView`. */
export class NewScmView extends ScmView {}
