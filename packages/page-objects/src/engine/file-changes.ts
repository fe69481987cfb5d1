// When a test changes a file, its next call waits until the editor has noticed, as if the change were a queued step.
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

/** Call just before the file at that absolute path may be changed. */
export function noteFileChange(file: string): void {
  const changes = attachedWindow()?.fileChanges;
  if (!changes) return;
  const stateBefore = changes.get(file)?.stateBefore ?? stateOf(file);
  changes.delete(file);
  changes.set(file, { time: Date.now(), stateBefore });
  if (changes.size > changesKept) changes.delete(changes.keys().next().value as string);
}

/** Runs in the extension host. Waits for the changes' file events. Resolves to false if none is in the workspace. */
const untilReported: EditorFunction<[string, FileEvent[], number], boolean> = async (
  vscode,
  bridge,
  changes,
  timeout,
) => {
  // Events come in order, so it is enough to wait for the last change.
  const last = changes.findLast(({ file }) => vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file)));
  const { fileEvents } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  if (last) await fileEvents.untilReported(last, timeout);
  return last !== undefined;
};

/**
 * The file event that VS Code has yet to send for this change. None if the file is unchanged, or the event is overdue.
 */
function eventsOf([file, { time, stateBefore }]: [string, FileChange]): FileEvent[] {
  const state = stateOf(file);
  if (state === stateBefore || Date.now() >= time + reportTimeout) return [];
  return [{ file, time, kind: state === absent ? 'delete' : stateBefore === absent ? 'create' : 'change' }];
}

/** Runs at the start of each turn. Waits until the editor has reacted to the files that the test has changed. */
export async function catchUpWithFileChanges(): Promise<void> {
  const { fileChanges, clock } = currentWindow();
  const changes = [...fileChanges].flatMap(eventsOf);
  fileChanges.clear();
  const reported =
    changes.length > 0 && currentWindow().host?.evaluate(untilReported, bridgeId, changes, reportTimeout);
  if (!reported) return;
  await clock.stoppedDuring(() =>
    currentCall().untimed(3 * reportTimeout, async () => {
      // Errors from the extension host are ignored here: the call that follows will report them.
      const isInWorkspace = await raceTimeout(2 * reportTimeout, reported, false).catch(() => false);
      if (!isInWorkspace || !(await showsWorkbench())) return;
      if (changes.some(({ kind }) => kind !== 'change')) await ask({ op: 'expectExplorerRefresh', args: {} });
      if (await isShownNow(Target.inWorkbench('tree', By.css(structure.extensionTree))))
        await ask({ op: 'timer', args: { delay: secondRefreshDelay } });
      await settle({ mayRunExtension: true });
    }),
  );
}
