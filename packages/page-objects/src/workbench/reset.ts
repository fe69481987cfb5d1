import type { EditorFunction } from '@extest-ui/bridge';
import { Key } from 'selenium-webdriver';
import type { Terminal } from 'vscode';
import { modalDialog } from '../dialog/modal-dialog';
import { asStep, currentCall } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { boxOf, fields } from '../engine/fields';
import { topFrame } from '../engine/frames';
import { press, releaseKeys } from '../engine/keyboard';
import { closeOtherWindows } from '../engine/other-windows';
import { isShownNow, read, untilGone } from '../engine/read';
import { showsWorkbench } from '../engine/readiness';
import { settle } from '../engine/settle';
import { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import { closeMenus } from '../menus/context-menu';

const resetTimeout = 60_000;

/** Which parts of the workbench show, and where. */
export type Layout = Record<'classes' | 'sideBarView' | 'sideBarBox' | 'centred', string | null>;

function layoutNow(): Promise<Layout> {
  const { constructor: workbench, sideBarView, centredMargin } = locators().Workbench;
  return read(Target.inWorkbench('workbench', workbench), {
    classes: fields.attribute('class'),
    sideBarView: fields.attribute('id', sideBarView),
    sideBarBox: fields.box(locators().SideBarView.constructor),
    centred: fields.has(centredMargin),
  });
}

export function readLayout(): Promise<Layout> {
  return asStep(layoutNow);
}

/** Lets go of the keys and buttons that a test is holding down. */
export function releaseInput(): Promise<void> {
  return asStep(async () => {
    await currentWindow().frames.enterWindowOf(topFrame);
    await releaseKeys();
    await currentWindow().engineDriver.actions().clear();
  });
}

/** Cancels each modal dialog in turn, until none is left. */
export function dismissDialogs(): Promise<void> {
  return asStep(async () => {
    if (!(await showsWorkbench())) return;
    for (let dialog = modalDialog(); await isShownNow(dialog); dialog = modalDialog()) {
      await press(dialog, Key.ESCAPE);
      await untilGone(dialog);
    }
  });
}

const closeEverything: EditorFunction<[], void> = async ({ commands, window, debug }) => {
  const run = (id: string): Thenable<unknown> => commands.executeCommand(`workbench.action.${id}`);
  const tabs = (): { isDirty: boolean }[] => window.tabGroups.all.flatMap((group) => group.tabs);
  await Promise.all([run('closeQuickOpen'), run('exitZenMode'), debug.activeDebugSession && debug.stopDebugging()]);
  debug.removeBreakpoints(debug.breakpoints);
  // Closing a dirty editor in any other way asks a question.
  await window.tabGroups.close(window.tabGroups.all.flatMap((group) => group.tabs.filter(({ isDirty }) => !isDirty)));
  for (let left = 2 * tabs().length; left > 0 && tabs().some(({ isDirty }) => isDirty); left--) {
    if (!window.tabGroups.activeTabGroup.activeTab) await run('focusNextGroup');
    await run('revertAndCloseActiveEditor');
  }
  await run('closeAllGroups');
};

/** Closes other windows, dialogs, menus, pickers, debug sessions and editors. Unsaved changes are dropped. */
export function closeAll(): Promise<void> {
  return asStep(async () => {
    await closeOtherWindows();
    await releaseInput();
    await dismissDialogs();
    await closeMenus();
    await inExtensionHost(closeEverything, []);
  });
}

function commandsToRestore(goal: Layout, now: Layout): string[] {
  const has = ({ classes }: Layout, name: string): boolean => classes?.split(' ').includes(name) ?? false;
  const differs = (name: string): boolean => has(goal, name) !== has(now, name);
  const choice = (stem: string, command: string): string[] => {
    const value = new RegExp(`\\b${stem}-(\\w+)`).exec(goal.classes ?? '')?.[1];
    if (!value || has(now, `${stem}-${value}`)) return [];
    return [`workbench.action.${command}${value.charAt(0).toUpperCase()}${value.slice(1)}`];
  };
  const toggle = (needed: boolean, command: string): string[] => (needed ? [`workbench.action.${command}`] : []);
  return [
    'workbench.action.resetViewLocations',
    ...toggle(has(now, 'nomaineditorarea') && !has(now, 'nopanel'), 'toggleMaximizedPanel'),
    ...toggle(goal.centred !== now.centred, 'toggleCenteredLayout'),
    ...toggle(differs('noauxiliarybar'), 'toggleAuxiliaryBar'),
    ...choice('panel-position', 'positionPanel'),
    ...choice('panel-alignment', 'alignPanel'),
    // Moving the panel shows it.
    ...toggle(has(goal, 'nopanel'), 'closePanel'),
    ...toggle(!has(goal, 'nopanel') && has(now, 'nopanel'), 'togglePanel'),
    ...toggle(has(goal, 'nosidebar'), 'closeSidebar'),
    ...(goal.sideBarView && goal.sideBarView !== now.sideBarView ? [goal.sideBarView] : []),
    'notifications.clearAll',
    'notifications.hideList',
    'notifications.hideToasts',
    'workbench.action.focusActiveEditorGroup',
  ];
}

const runInOrder: EditorFunction<[string[]], void> = async (vscode, ids) => {
  for (const id of ids) await vscode.commands.executeCommand(id);
};

const killTerminals: EditorFunction<[], void> = async ({ commands, window }) => {
  const left = (): Terminal[] =>
    window.terminals.filter(
      ({ creationOptions }) => !('hideFromUser' in creationOptions && creationOptions.hideFromUser),
    );
  // Not awaited: the command never resolves if one of the terminals belongs to a task that has ended.
  void commands.executeCommand('workbench.action.terminal.killAll');
  await commands.executeCommand('noop');
  for (let [terminal] = left(); terminal; [terminal] = left()) {
    terminal.dispose();
    await new Promise((resolve) => {
      const listener = window.onDidCloseTerminal(() => resolve(listener.dispose()));
    });
  }
};

/**
 * Drags the side bar's edge back to its saved width. The side bar stays narrow after a small window has squeezed it,
 * and no command sets its width.
 */
async function restoreSideBarWidth(goal: Layout, now: Layout): Promise<void> {
  const wanted = boxOf(goal.sideBarBox).width;
  const { x: left, y: top, width, height } = boxOf(now.sideBarBox);
  if (!wanted || !width || Math.abs(wanted - width) < 1) return;
  const { engineDriver: driver } = currentWindow();
  await currentWindow().frames.enter(topFrame);
  const isOnLeft = left < (await driver.executeScript<number>('return innerWidth')) - left - width;
  const edge = (size: number): { x: number; y: number; duration: number } => ({
    x: Math.round(isOnLeft ? left + size : left + width - size),
    y: Math.round(top + height / 2),
    duration: 0,
  });
  await driver.actions().move(edge(width)).press().move(edge(wanted)).release().perform();
  await settle();
}

/** Runs the steps of a reset as one call with extra time, since a reset may have much to close, and may reload. */
export function asReset(steps: () => Promise<void>): Promise<void> {
  return asStep(() => currentCall().untimed(resetTimeout, steps));
}

/** Restores a layout that `readLayout` has saved, clears notifications and kills terminals. */
export function restoreLayout(goal: Layout): Promise<void> {
  return asStep(async () => {
    await inExtensionHost(runInOrder, [commandsToRestore(goal, await layoutNow())]);
    await settle();
    await restoreSideBarWidth(goal, await layoutNow());
    // Kill terminals last: the panel creates a new one whenever the Terminal view is shown with none.
    await inExtensionHost(killTerminals, []);
  });
}
