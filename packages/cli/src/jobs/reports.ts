import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { countsOf, describeCounts, mergeReports, ReportFolder } from '@extest-ui/runner';
import { hasDisplay, Storage } from '@extest-ui/session';
import { say, SetupError } from '@extest-ui/setup';
import type { Options } from '../options/options';

function opener(): string | undefined {
  if (process.env.BROWSER) return process.env.BROWSER === 'none' ? undefined : process.env.BROWSER;
  if (!hasDisplay()) return undefined;
  return { darwin: 'open', win32: 'explorer.exe' }[process.platform as string] ?? 'xdg-open';
}

export async function showReport(options: Options, named: string | undefined): Promise<void> {
  const { reportFolder, given } = options;
  if (!named && !given.reportDir) Storage.of(options).check();
  const folder = new ReportFolder(path.resolve(named?.replace(/(^|[\\/])index\.html$/, '$1') ?? reportFolder));
  if (!folder.holdsReport)
    throw new SetupError(`There is no report in ${folder.root}.`, [
      'Name its folder, or give the --storage of the run.',
    ]);
  console.log(folder.page);
  await openInBrowser(pathToFileURL(folder.page).href);
}

export async function openInBrowser(address: string): Promise<void> {
  const command = opener();
  if (!command) return;
  // Not a `Subprocess`, which would be ended with the run: the browser has to outlive it.
  const browser = spawn(command, [address], { detached: true, stdio: 'ignore' });
  browser.unref();
  await once(browser, 'spawn').catch(() => say(`${command} cannot be started. Open that in a browser.`));
}

/** Merges the shards' reports, and returns the exit code that a single run of all the tests would have had. */
export function mergeShards(options: Options, places: readonly string[]): number {
  if (!options.given.reportDir) Storage.of(options).create();
  const folder = new ReportFolder(options.reportFolder);
  const results = mergeReports(places, folder);
  console.log(`${describeCounts(results)}\nReport: ${folder.page}`);
  if (results.unfinished) throw new SetupError('The merged report is incomplete.', [results.unfinished]);
  const { shortfalls = [] } = results.coverage ?? {};
  for (const shortfall of shortfalls) say(`ERROR: ${shortfall}`);
  return countsOf(results).failed + shortfalls.length > 0 ? 1 : 0;
}
