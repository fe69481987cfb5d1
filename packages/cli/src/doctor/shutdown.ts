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

/** All that the launch has started. Windows gives no such list. */
function processesOfLaunch(): ProcessIdentity[] {
  const rows = listProcesses().filter(({ isZombie }) => !isZombie);
  const ownTag = rows.find(({ pid }) => pid === process.pid)?.tag;
  // The guardian is our child too, but has no tag of its own, and has to stay.
  const tags = rows.flatMap(({ parent, tag }) => (parent === process.pid && tag && tag !== ownTag ? tag : []));
  return rows.filter(({ tag }) => tag && tags.includes(tag));
}

/** Resolves to those that are still there when the time is up. */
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
  const farewell = path.join(session.options.project, 'deactivated');
  await VSBrowser.instance.runCommand('extestDoctor.farewell', farewell);
  // The last look has to come before the session uses force.
  const closing = survivorsAfter(quitTimeout - 2 * pollInterval, identitiesOf(session.window.processId));
  const [unclosed] = await Promise.all([closing, session.stop()]);
  if (unclosed.length > 0) throw notClosed('editor');
  // No run depends on the last part, so it is told but not judged.
  return `it closed by itself and left no process; deactivate() ${existsSync(farewell) ? 'ran' : 'did not run'}`;
}

/** Nothing promises that extensions are deactivated when a browser goes. */
async function closeBrowser(session: Session): Promise<string> {
  const quitting = session.window.engineDriver.quit().then(() => true);
  if (!(await raceTimeout(quitTimeout, quitting, false).finally(() => session.stop()))) throw notClosed('browser');
  return 'the browser closed by itself, and no process is left';
}

/** A session ends by force what does not close, and says nothing of it. This tells the two apart. */
export async function shutdown(session: Session): Promise<string> {
  const { host } = session.editor;
  const hostId = host === 'standalone' ? undefined : await VSBrowser.instance.evaluate(() => process.pid);
  const all = [...identitiesOf(hostId), ...processesOfLaunch()];
  const effect = await (host === 'desktop' ? closeDesktop : closeBrowser)(session);
  const left = new Set((await survivorsAfter(lingerTimeout, all)).map(({ pid }) => pid));
  if (left.size > 0) throw new Error(`These processes are still running: ${[...left].join(', ')}.`);
  return effect;
}
