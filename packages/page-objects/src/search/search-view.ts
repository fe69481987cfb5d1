import { Key } from 'selenium-webdriver';
import { setToggle } from '../controls/buttons';
import { currentCall, step } from '../engine/call';
import { fields } from '../engine/fields';
import { press, replaceText } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { read, readText, untilNextChange } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { SideBarView } from '../side-bar/side-bar-view';
import { ViewItem } from '../side-bar/view-section';
import { Tree } from '../trees/tree';
import { arrange } from '../workbench/arrange';

export interface SearchOptions {
  matchCase?: boolean;
  wholeWord?: boolean;
  regex?: boolean;
  /** Glob patterns, as in "files to include". */
  include?: string;
  /** In ms. The default is the call timeout, 10,000 unless configured. */
  timeout?: number;
}

function formOf(view: SearchView): Target {
  return targetOf(view).part('Search view', locators().SearchView.constructor, { closable: true });
}

/** One match. `select()` opens it. */
export class SearchResult extends ViewItem {
  /** The name of its file. */
  getFile(): Promise<string> {
    return Promise.resolve(targetOf(this).branch?.ancestors.at(-1) ?? '');
  }

  /** The part of its line that the view shows. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().SearchView.match));
  }
}

/** The Search view. */
export class SearchView extends SideBarView {
  /** Fills in the form, presses Enter and waits for the search to end. Options that are left out are turned off. */
  @step
  async search(text: string, options: SearchOptions = {}): Promise<SearchResult[]> {
    currentCall().limitTo(options.timeout);
    const form = formOf(this);
    const parts = locators().SearchView;
    await arrange('search.action.clearSearchResults');
    for (const toggle of ['matchCase', 'wholeWord', 'regex'] as const)
      await setToggle(form.part(`${toggle} toggle`, parts[toggle]), options[toggle] ?? false);
    await setToggle(form.part('details toggle', parts.detailsToggle), true, 'aria-expanded');
    await replaceText(form.part('field for files to include', parts.include), options.include ?? '');
    const input = form.part('search field', parts.input);
    await replaceText(input, text);
    await press(input, Key.ENTER, { mayRunExtension: true });

    const state = { summary: fields.text(parts.summary), running: fields.has(locators().ViewContent.progress) };
    for (
      let now = await read(targetOf(this), state);
      !now.summary || now.running;
      now = await read(targetOf(this), state)
    ) {
      await untilNextChange(form, 'is still searching');
    }
    return this.getResults();
  }

  /** The matches of the files that are expanded, in view or not. */
  @step
  async getResults(): Promise<SearchResult[]> {
    const { rowLabel, match } = locators().SearchView;
    const rows = await new Tree(formOf(this), { label: rowLabel, fields: { isMatch: fields.has(match) } }).rows.all();
    return rows
      .filter(({ values }) => values.isMatch)
      .map(({ target }) => new SearchResult(new LiveElement(target), this));
  }
}
