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

/** How `SearchView.search` fills in the search form. */
export interface SearchOptions {
  /** Turns "Match Case" on. It is off by default. */
  matchCase?: boolean;
  /** Turns "Match Whole Word" on. It is off by default. */
  wholeWord?: boolean;
  /** Turns "Use Regular Expression" on. It is off by default. */
  regex?: boolean;
  /** Glob patterns for the field "files to include". By default the field is emptied. */
  include?: string;
  /** How long the whole call may take, in ms. The default is the call timeout, 10,000 unless configured. */
  timeout?: number;
}

function formOf(view: SearchView): Target {
  return targetOf(view).part('Search view', locators().SearchView.constructor, { closable: true });
}

/**
 * One match in the Search view, which `select()` opens. `SearchView.search` and `SearchView.getResults` return these.
 */
export class SearchResult extends ViewItem {
  /** The name of the file that the match is listed under, without its folder. */
  getFile(): Promise<string> {
    return Promise.resolve(targetOf(this).branch?.ancestors.at(-1) ?? '');
  }

  /** The match with the text around it, as far as the view shows its line. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().SearchView.match));
  }
}

/**
 * The Search view. Open it with `openView()` on the activity bar's "Search" control; `new SearchView()` stands for it
 * while it is open.
 */
export class SearchView extends SideBarView {
  /**
   * Clears the last results, fills in the form with real input, presses Enter and waits for the search to end. It
   * resolves to the matches as `getResults` does. Options that are left out are turned off.
   */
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

  /**
   * The matches from top to bottom, including those scrolled out of view, or `[]` if there are none. The matches of a
   * collapsed file are left out.
   */
  @step
  async getResults(): Promise<SearchResult[]> {
    const { rowLabel, match } = locators().SearchView;
    const rows = await new Tree(formOf(this), { label: rowLabel, fields: { isMatch: fields.has(match) } }).rows.all();
    return rows
      .filter(({ values }) => values.isMatch)
      .map(({ target }) => new SearchResult(new LiveElement(target), this));
  }
}
