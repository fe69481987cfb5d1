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
import { controlOf, viewIn } from './panel';

export enum MarkerType {
  File = 'file',
  Error = 'error',
  Warning = 'warning',
  Any = 'any',
}

type TypeFields = Record<'isFile' | 'isError' | 'isWarning', Field>;

/** The view filters once its text has not changed for this many ms. */
const filterDebounce = 400;

/** A language server reports in waves, syntax first. A pause this long is taken for the end, unless they never stop. */
const pauseBetweenWaves = 400;
const wavesTimeout = 2000;

/** Resolves to whether it had to wait. */
const untilWavesEnd: EditorFunction<[string, number, number], boolean> = async (vscode, bridge, pause, allowance) => {
  const { languageEvents } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  const giveUpAt = Date.now() + allowance;
  const timeLeft = (): number => Math.min(languageEvents.diagnosticsChangedAt + pause, giveUpAt) - Date.now();
  const areComing = timeLeft() > 0;
  while (timeLeft() > 0) await new Promise((resolve) => setTimeout(resolve, timeLeft()));
  return areComing;
};

async function awaitDiagnostics(): Promise<boolean> {
  const { clock } = currentWindow();
  const allowance = Math.min(wavesTimeout, currentCall().timeLeft / 2);
  const ended = currentWindow().host?.evaluate(untilWavesEnd, bridgeId, pauseBetweenWaves, allowance);
  // What the view shows can be read even if the extension host is busy or gone.
  if (!ended || !(await clock.stoppedDuring(() => raceTimeout(allowance, ended, true).catch(() => false))))
    return false;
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

function filterOf(view: ProblemsView): Target {
  return controlOf(targetOf(view), 'filter', locators().ProblemsView.input);
}

export class ProblemsView extends AbstractElement {
  constructor(panel?: BottomBarPanel) {
    super(viewIn(panel, 'Problems view', locators().ProblemsView.constructor), panel);
  }

  @step
  async setFilter(pattern: string): Promise<void> {
    await replaceText(filterOf(this), pattern);
    expectDebounce(filterDebounce);
    await afterDebounce();
  }

  /** Resolves to the filter's field. */
  @step
  async clearFilter(): Promise<WebElement> {
    await this.setFilter('');
    return new LiveElement(filterOf(this));
  }

  @step
  async collapseAll(): Promise<void> {
    await click(controlOf(targetOf(this), 'collapse button', locators().ProblemsView.collapseAll));
  }

  /** The rows of that type, in view or not. */
  getAllMarkers(type: MarkerType): Promise<Marker[]> {
    return this.#markers(type, false);
  }

  /** The rows of that type that are in view. */
  getAllVisibleMarkers(type: MarkerType): Promise<Marker[]> {
    return this.#markers(type, true);
  }

  /** The number on the view's tab. */
  getCountBadge(): Promise<WebElement> {
    return Promise.resolve(new LiveElement(controlOf(targetOf(this), 'badge', locators().ProblemsView.changeCount)));
  }

  @step
  async #markers(type: MarkerType, onlyRendered: boolean): Promise<Marker[]> {
    const tree = new Tree(targetOf(this), { label: locators().ProblemsView.label, fields: typeFields() });
    // Asked only now, since the first of them may come while an empty list is being read.
    const first = await tree.rows.all({ onlyRendered });
    const rows = ((await awaitDiagnostics()) ? await tree.rows.all({ onlyRendered }) : first).filter(
      ({ values }) => type === MarkerType.Any || typeOf(values) === type,
    );
    return rows.map(({ target }) => new Marker(new LiveElement(target), this));
  }
}

/** A problem, or the file that holds some. */
export class Marker extends ElementWithContextMenu {
  constructor(element: WebElement, view: ProblemsView) {
    super(element, view);
  }

  /** `Any` for information and hints, which have no type of their own. */
  @step
  async getType(): Promise<MarkerType> {
    return typeOf(await read(targetOf(this), typeFields()));
  }

  /** The row as a screen reader says it, with its severity and place. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.attribute('aria-label'));
  }

  /** The message, or the name of the file. */
  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().ProblemsView.label));
  }

  @step
  async toggleExpand(expand: boolean): Promise<void> {
    await setExpanded(targetOf(this), expand);
  }
}
