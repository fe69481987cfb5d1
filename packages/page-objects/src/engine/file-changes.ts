// A change that a test makes to a file is part of the one order: its next call waits until the editor has heard of it.
import { lstatSync } from 'node:fs';
import { type BridgeExports, bridgeId, type EditorFunction, type FileEvent } from '@extest-ui/bridge';
import { structure } from '@extest-ui/locators';
import { By } from 'selenium-webdriver';
import { ask } from './ask';
import { currentCall } from './call';
import { isShownNow } from './read';
import { showsWorkbench } from './readiness';
import { settle } from './settle';
import { Target } from './target';
import { attachedWindow, currentWindow } from './window';
import { raceTimeout } from './race-timeout';

export interface FileChange {
  time: number;
  stateBefore: string;
}

/** VS Code reports a change after about 100 ms, and never one to a file that it has been told not to watch. */
const reportTimeout = 1000;
/**
 * VS Code may report a change again 100 ms later, and puts off a tree's second refresh for 200 ms. A click on a row
 * during that refresh is lost.
 */
const secondRefreshDelay = 300;
const changesKept = 100;

const absent = 'absent';

function stateOf(file: string): string {
  try {
    const { ino, size, mtimeMs } = lstatSync(file);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return absent;
  }
}

/** To be called just before the file at that absolute path may be changed. */
export function noteFileChange(file: string): void {
  const changes = attachedWindow()?.fileChanges;
  if (!changes) return;
  const stateBefore = changes.get(file)?.stateBefore ?? stateOf(file);
  changes.delete(file);
  changes.set(file, { time: Date.now(), stateBefore });
  if (changes.size > changesKept) changes.delete(changes.keys().next().value as string);
}

/** Resolves to whether any of the files is in the workspace. */
const untilReported: EditorFunction<[string, FileEvent[], number], boolean> = async (
  vscode,
  bridge,
  changes,
  allowance,
) => {
  // Events come in order, so the last change stands for all.
  const last = changes.findLast(({ file }) => vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file)));
  const { fileEvents } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  if (last) await fileEvents.untilReported(last, allowance);
  return last !== undefined;
};

/** The event that is still to come of it, if any. */
function eventsOf([file, { time, stateBefore }]: [string, FileChange]): FileEvent[] {
  const state = stateOf(file);
  if (state === stateBefore || Date.now() >= time + reportTimeout) return [];
  return [{ file, time, kind: state === absent ? 'delete' : stateBefore === absent ? 'create' : 'change' }];
}

export async function catchUpWithFileChanges(): Promise<void> {
  const { fileChanges, clock } = currentWindow();
  const changes = [...fileChanges].flatMap(eventsOf);
  fileChanges.clear();
  const reported =
    changes.length > 0 && currentWindow().host?.evaluate(untilReported, bridgeId, changes, reportTimeout);
  if (!reported) return;
  await clock.stoppedDuring(() =>
    currentCall().untimed(3 * reportTimeout, async () => {
      // Trouble with the extension host is for the call itself to report.
      const isInWorkspace = await raceTimeout(2 * reportTimeout, reported, false).catch(() => false);
      if (!isInWorkspace || !(await showsWorkbench())) return;
      if (changes.some(({ kind }) => kind !== 'change')) await ask({ op: 'expectExplorerRefresh', args: {} });
      if (await isShownNow(Target.inWorkbench('tree', By.css(structure.extensionTree))))
        await ask({ op: 'timer', args: { delay: secondRefreshDelay } });
      await settle({ mayRunExtension: true });
    }),
  );
}
