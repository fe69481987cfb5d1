// Page objects act in the VS Code window that the test last switched to: the main, a floating or a second one.
import { structure } from '@extest-ui/locators';
import { error as seleniumErrors } from 'selenium-webdriver';
import { currentCall } from './call';
import { viaDevTools } from './devtools';
import { foreignWindowOf, topFrame, topOfForeignWindow } from './frames';
import { currentWindow } from './window';

/**
 * A new window is blank until it gets its address, or VS Code fills it. A window that the test opened may stay blank.
 */
const blankTimeout = 2000;
const loadTimeout = 5000;

type Content = 'VS Code' | 'other' | 'blank' | 'loading';

/** Runs in the window. Answers at once if the content is known, and otherwise after a pause, so the caller can loop. */
function readContent(floatingMark: string): Content | Promise<Content> {
  const isVSCode = '_VSCODE_FILE_ROOT' in window || location.protocol === 'vscode-file:';
  if (isVSCode || document.querySelector(floatingMark)) return 'VS Code';
  const isBlank = location.href === 'about:blank';
  if (!isBlank && document.readyState === 'complete') return 'other';
  return new Promise((resolve) =>
    setTimeout(resolve, 25, isBlank && !('vscodeWindowId' in window) ? 'blank' : 'loading'),
  );
}

async function showsVSCode(): Promise<boolean> {
  const { engineDriver: driver } = currentWindow();
  const startedAt = Date.now();
  for (;;) {
    const content = await driver
      .executeScript<Content>(readContent, structure.floatingWindow)
      // A script is cut short when its page is replaced.
      .catch((error: unknown) => (error instanceof seleniumErrors.NoSuchWindowError ? 'other' : 'loading'));
    if (content === 'VS Code' || content === 'other') return content === 'VS Code';
    if (Date.now() - startedAt > (content === 'blank' ? blankTimeout : loadTimeout)) return false;
  }
}

function unlessClosed(error: unknown): void {
  if (!(error instanceof seleniumErrors.NoSuchWindowError)) throw error;
}

/** Runs in each window. Under automation, every window may claim the focus, so `hasFocus` is overridden. */
function denyFocus(isDenied: boolean): void {
  if (!('vscodeWindowId' in window)) return;
  if (isDenied) document.hasFocus = (): boolean => false;
  else Reflect.deleteProperty(document, 'hasFocus');
}

/**
 * Makes page objects act in the window with this handle. VS Code opens pickers and dialogs in the first of its windows
 * that has the focus, so all the others are made to deny having it.
 */
async function actIn(handle: string | undefined): Promise<void> {
  const { frames, engineDriver: driver } = currentWindow();
  if (handle === frames.workbenchWindow) return;
  frames.workbenchWindow = handle;
  for (const other of await driver.getAllWindowHandles())
    await frames
      .enter(topOfForeignWindow(other))
      .then(() => driver.executeScript(denyFocus, other !== handle))
      .catch(unlessClosed);
  await frames.enter(topFrame);
  // With no window manager, a window never gets the focus by itself.
  await viaDevTools([['Emulation.setFocusEmulationEnabled', { enabled: true }]], () => Promise.resolve());
}

/** Call before a command that may take the driver out of the window that the editor started with. */
export async function noteMainWindow(): Promise<void> {
  const { frames, engineDriver: driver } = currentWindow();
  frames.mainWindow ??= frames.workbenchWindow = frames.actualWindow = await driver.getWindowHandle();
}

/** Call after the test has sent the driver to another window or address. */
export async function followNavigation(): Promise<void> {
  const { frames, clock, engineDriver: driver } = currentWindow();
  if (frames.mainWindow === undefined) return;
  const handle = (frames.actualWindow = await driver.getWindowHandle());
  const isVSCode =
    handle === frames.mainWindow || (await currentCall().untimed(loadTimeout, () => clock.stoppedDuring(showsVSCode)));
  frames.chosen = isVSCode ? topFrame : topOfForeignWindow(handle);
  if (isVSCode || handle === frames.workbenchWindow) await actIn(isVSCode ? handle : frames.mainWindow);
}

/**
 * Call when the VS Code window that page objects act in has closed. Page objects move to the main window, while the
 * test's own commands fail until it switches, as in plain Selenium. Resolves to false if the main window closed.
 */
export async function leaveClosedWindow(): Promise<boolean> {
  const { frames } = currentWindow();
  const closed = frames.workbenchWindow;
  if (closed === undefined || closed === frames.mainWindow) return false;
  if (!foreignWindowOf(frames.chosen)) frames.chosen = topOfForeignWindow(closed);
  await actIn(frames.mainWindow);
  return true;
}

/** Closes every window but the main one, and takes the test back there. */
export async function closeOtherWindows(): Promise<void> {
  const window = currentWindow();
  const { frames, engineDriver: driver } = window;
  const handles = await driver.getAllWindowHandles();
  if (handles.length > 1) await noteMainWindow();
  const { mainWindow } = frames;
  if (mainWindow !== undefined && !handles.includes(mainWindow))
    throw new Error('The window that the editor started with has been closed. VSBrowser.restart() opens a new one.');
  for (const handle of handles.filter((each) => each !== (mainWindow ?? each)))
    await frames
      .enterWindowOf(topOfForeignWindow(handle))
      .then(() => driver.close())
      .catch(unlessClosed);
  await actIn(mainWindow);
  await frames.enterWindowOf((frames.chosen = topFrame));
  window.showsWorkbench = false;
}
