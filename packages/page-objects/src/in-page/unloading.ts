// Tracks whether this page is unloading. A browser says so with `beforeunload`. Desktop VS Code first shuts the
// workbench down, in two steps that it announces over IPC, and navigates only afterwards.
import { describe, openDialog, structure } from './dom';

interface DesktopWindow {
  vscode?: { ipcRenderer?: { on(channel: string, listener: () => void): unknown } };
}

export interface Unloading {
  leaving: boolean;
  /** The dialog that holds the unloading up until it is answered. */
  heldBy?: string;
}

/** If the page is still here this many ms after it began to unload, the unload has been cancelled. */
const unloadTimeout = 3000;

let began = -Infinity;
let isCertain = false;
let earlierDialog: Element | undefined;
let wasHeld = false;

function begin(): void {
  began = performance.now();
  earlierDialog = openDialog();
}

export function watchUnloading(): void {
  window.addEventListener('beforeunload', begin, { capture: true });
  const ipc = (window as DesktopWindow).vscode?.ipcRenderer;
  ipc?.on('vscode:onBeforeUnload', begin);
  ipc?.on('vscode:onWillUnload', () => (isCertain = true));
}

export function unloading(): Unloading {
  if (isCertain) return { leaving: true };
  if (!wasHeld && performance.now() - began >= unloadTimeout) return { leaving: false };
  const dialog = openDialog();
  const isNew = dialog !== undefined && dialog !== earlierDialog;
  // The timeout starts again when a dialog that held up the unload has gone.
  if (wasHeld) began = performance.now();
  wasHeld = isNew;
  return isNew && !dialog.querySelector(structure.modalDialogProgress)
    ? { leaving: false, heldBy: describe(dialog) }
    : { leaving: true };
}
