import { type BridgeExports, bridgeId, type EditorFunction } from '@extest-ui/bridge';
import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { currentCall, step } from '../engine/call';
import { fields } from '../engine/fields';
import { replaceText } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { read, readText } from '../engine/read';
import { afterDebounce, expectDebounce, settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import { raceTimeout } from '../engine/race-timeout';
import type { Field, Values } from '../in-page/protocol';
import { ElementWithContextMenu } from '../menus/menu-owners';
import { setExpanded, Tree } from '../trees/tree';
import type { BottomBarPanel } from './bottom-bar-panel';
import { controlOf, ownControlOf, viewIn } from './panel';

/** The kinds of row in the Problems view. */
export enum MarkerType {
  /** The row of a file, under which its problems are listed. */
  File = 'file',
  /** A problem with the severity Error. */
  Error = 'error',
  /** A problem with the severity Warning. */
  Warning = 'warning',
  /**
   * As a filter, every row, including those of files. From `Marker.getType`, a problem that is neither an error nor a
   * warning.
   */
  Any = 'any',
}

type TypeFields = Record<'isFile' | 'isError' | 'isWarning', Field>;

/** The view filters once its text has not changed for this many ms. */
const filterDebounce = 400;

/**
 * A language server publishes diagnostics in batches, syntax errors first. They count as complete after this many ms
 * with no change, or after `diagnosticsTimeout` if they keep changing.
 */
const diagnosticsQuietPeriod = 400;
const diagnosticsTimeout = 2000;

/** Waits until diagnostics have not changed for `pause` ms, and resolves to whether it had to wait. */
const untilDiagnosticsQuiet: EditorFunction<[string, number, number], boolean> = async (
  vscode,
  bridge,
  pause,
  timeout,
) => {
  const { languageEvents } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  const giveUpAt = Date.now() + timeout;
  const timeLeft = (): number => Math.min(languageEvents.diagnosticsChangedAt + pause, giveUpAt) - Date.now();
  const mustWait = timeLeft() > 0;
  while (timeLeft() > 0) await new Promise((resolve) => setTimeout(resolve, timeLeft()));
  return mustWait;
};

/** Waits for diagnostics to stop changing, and resolves to whether the view may have changed meanwhile. */
async function awaitDiagnostics(): Promise<boolean> {
  const { clock } = currentWindow();
  const timeout = Math.min(diagnosticsTimeout, currentCall().timeLeft / 2);
  const ended = currentWindow().host?.evaluate(untilDiagnosticsQuiet, bridgeId, diagnosticsQuietPeriod, timeout);
  // What the view shows can be read even if the extension host is busy or gone.
  if (!ended || !(await clock.stoppedDuring(() => raceTimeout(timeout, ended, true).catch(() => false)))) return false;
  await settle({ mayRunExtension: true });
  return true;
}

function typeFields(): TypeFields {
  const { file, error, warning } = locators().ProblemsView;
  return { isFile: fields.has(file), isError: fields.has(error), isWarning: fields.has(warning) };
}

function typeOf({ isFile, isError, isWarning }: Values<TypeFields>): MarkerType {
  if (isFile) return MarkerType.File;
  return isError ? MarkerType.Error : isWarning ? MarkerType.Warning : MarkerType.Any;
}

function filterOf(view: ProblemsView): Promise<Target> {
  return ownControlOf(targetOf(view), 'filter', locators().ProblemsView.input);
}

/** The Problems view in the panel. `BottomBarPanel.openProblemsView` opens and returns it. */
export class ProblemsView extends AbstractElement {
  /** Stands for the view, and does not open it. */
  constructor(panel?: BottomBarPanel) {
    super(viewIn(panel, 'Problems view', locators().ProblemsView.constructor), panel);
  }

  /** Replaces the text of the filter box with real input, and waits until the view has applied it. */
  @step
  async setFilter(pattern: string): Promise<void> {
    await replaceText(await filterOf(this), pattern);
    expectDebounce(filterDebounce);
    await afterDebounce();
  }

  /** Empties the filter box, waits until the view has applied that, and resolves to the box's input element. */
  @step
  async clearFilter(): Promise<WebElement> {
    await this.setFilter('');
    return new LiveElement(await filterOf(this));
  }

  /** Clicks "Collapse All", which leaves only the rows of files in the list. */
  @step
  async collapseAll(): Promise<void> {
    await click(await ownControlOf(targetOf(this), 'collapse button', locators().ProblemsView.collapseAll));
  }

  /**
   * The rows of that type from top to bottom, including those scrolled out of view but not those under a collapsed
   * file. It waits up to 2 s for diagnostics that are still changing, and resolves to `[]` if there are no such rows.
   */
  getAllMarkers(type: MarkerType): Promise<Marker[]> {
    return this.#markers(type, false);
  }

  /**
   * The rows of that type that are scrolled into view, from top to bottom. It waits up to 2 s for diagnostics that are
   * still changing, and resolves to `[]` if there are no such rows.
   */
  getAllVisibleMarkers(type: MarkerType): Promise<Marker[]> {
    return this.#markers(type, true);
  }

  /**
   * The badge on the panel's active tab, whose text is the number of problems while this view is open. It is not looked
   * up until it is used.
   */
  getCountBadge(): Promise<WebElement> {
    return Promise.resolve(new LiveElement(controlOf(targetOf(this), 'badge', locators().ProblemsView.changeCount)));
  }

  @step
  async #markers(type: MarkerType, onlyRendered: boolean): Promise<Marker[]> {
    const tree = new Tree(targetOf(this), { label: locators().ProblemsView.label, fields: typeFields() });
    // Read the list before asking about diagnostics: the first may arrive while the read is waiting on an empty list.
    const first = await tree.rows.all({ onlyRendered });
    const rows = ((await awaitDiagnostics()) ? await tree.rows.all({ onlyRendered }) : first).filter(
      ({ values }) => type === MarkerType.Any || typeOf(values) === type,
    );
    return rows.map(({ target }) => new Marker(new LiveElement(target), this));
  }
}

/** A row of the Problems view: a problem, or a file that has some. `ProblemsView.getAllMarkers` returns these. */
export class Marker extends ElementWithContextMenu {
  /** Wraps a row's element. Tests use `ProblemsView.getAllMarkers` instead. */
  constructor(element: WebElement, view: ProblemsView) {
    super(element, view);
  }

  /** Whether the row is a file, an error or a warning. It is `Any` for any other severity, such as information. */
  @step
  async getType(): Promise<MarkerType> {
    return typeOf(await read(targetOf(this), typeFields()));
  }

  /** The row's accessible label, which for a problem includes its severity, message and position. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.attribute('aria-label'));
  }

  /** The problem's message, or the file's name. */
  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().ProblemsView.label));
  }

  /**
   * Expands or collapses the row by clicking its arrow. It does nothing if the row is in that state or has no arrow.
   */
  @step
  async toggleExpand(expand: boolean): Promise<void> {
    await setExpanded(targetOf(this), expand);
  }
}
