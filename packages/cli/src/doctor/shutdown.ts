import { existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { raceTimeout } from '@extest-ui/page-objects/engine';
import { type Session, VSBrowser } from '@extest-ui/session';
import { quitTimeout } from '@extest-ui/session/out/running-editor';
import { isAlive, type ProcessIdentity } from '@extest-ui/setup';
import { identify, listProcesses } from '@extest-ui/setup/out/processes/process-table';

const pollInterval = 50;
const lingerTimeout = 3000;

/** The processes that the launch has started. On Windows, they cannot be listed. */
function processesOfLaunch(): ProcessIdentity[] {
  const rows = listProcesses().filter(({ isZombie }) => !isZombie);
  const ownTag = rows.find(({ pid }) => pid === process.pid)?.tag;
  // The guardian process is our child too, but it has to stay. It has no tag of its own, which tells it apart.
  const tags = rows.flatMap(({ parent, tag }) => (parent === process.pid && tag && tag !== ownTag ? tag : []));
  return rows.filter(({ tag }) => tag && tags.includes(tag));
}

/** Waits up to `time` ms for the processes to end, and resolves to those that are still running. */
async function survivorsAfter(time: number, processes: readonly ProcessIdentity[]): Promise<ProcessIdentity[]> {
  const deadline = Date.now() + time;
  while (processes.some(isAlive) && Date.now() < deadline) await setTimeout(pollInterval);
  return processes.filter(isAlive);
}

function identitiesOf(pid: number | undefined): ProcessIdentity[] {
  return [(pid && identify(pid)) || []].flat();
}

function notClosed(what: string): Error {
  return new Error(`The ${what} had not closed after ${quitTimeout / 1000} s, and was ended by force.`);
}

async function closeDesktop(session: Session): Promise<string> {
  const marker = path.join(session.options.project, 'deactivated');
  await VSBrowser.instance.runCommand('extestDoctor.farewell', marker);
  // The last check must come before `quitTimeout`, when the session kills the editor.
  const closing = survivorsAfter(quitTimeout - 2 * pollInterval, identitiesOf(session.window.processId));
  const [unclosed] = await Promise.all([closing, session.stop()]);
  if (unclosed.length > 0) throw notClosed('editor');
  // No run depends on `deactivate()`, so whether it ran is reported but is not a failure.
  return `it closed by itself and left no process; deactivate() ${existsSync(marker) ? 'ran' : 'did not run'}`;
}

/**
 * Closes the browser. `deactivate()` is not checked, because VS Code does not promise to call it when a browser closes.
 */
async function closeBrowser(session: Session): Promise<string> {
  const quitting = session.window.engineDriver.quit().then(() => true);
  if (!(await raceTimeout(quitTimeout, quitting, false).finally(() => session.stop()))) throw notClosed('browser');
  return 'the browser closed by itself, and no process is left';
}

/** Checks that the editor closes by itself and leaves no process. A session would silently kill one that does not. */
export async function shutdown(session: Session): Promise<string> {
  const { host } = session.editor;
  const hostId = host === 'standalone' ? undefined : await VSBrowser.instance.evaluate(() => process.pid);
  const all = [...identitiesOf(hostId), ...processesOfLaunch()];
  const effect = await (host === 'desktop' ? closeDesktop : closeBrowser)(session);
  const left = new Set((await survivorsAfter(lingerTimeout, all)).map(({ pid }) => pid));
  if (left.size > 0) throw new Error(`These processes are still running: ${[...left].join(', ')}.`);
  return effect;
}
