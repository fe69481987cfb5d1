import path from 'node:path';
import { type BrowserAndDriver, messageOf, SetupError } from '@extest-ui/setup';
import type { Driver } from 'selenium-webdriver/chrome';
import type { SessionOptions } from '../../options';
import type { Storage } from '../../storage';
import { startDriver } from '../chromedriver';
import type { LaunchedWindow, LaunchRequest } from '../host';
import type { Server } from './server';
import type { StartUpCache } from './start-up-cache';

export interface BrowserRequest extends BrowserAndDriver, Pick<LaunchRequest, 'adopt' | 'makeFolder'> {
  options: SessionOptions;
  storage: Storage;
  /** Useful only if the editor keeps its address from one run to the next, since the browser caches by URL. */
  cache?: StartUpCache;
  /** Where debuggers can attach. */
  debugPort?: number;
}

/** What any browser needs to show the editor, here or on a Grid. */
export function windowArguments({ windowSize: { width, height }, display, launchArgs }: SessionOptions): string[] {
  return [
    `--window-size=${width},${height}`,
    // A window with no tabs or address bar is all workbench, and leaves every shortcut to it.
    '--app=data:,',
    '--disable-component-update',
    '--disable-dev-shm-usage',
    '--no-default-browser-check',
    // The workbench is one 19 MB script. These have it compiled once, not again for each reload.
    '--disable-features=ScriptStreaming',
    '--blink-settings=v8CacheOptions=3',
    ...(display === 'headed'
      ? []
      : ['--headless=new', '--disable-gpu', `--screen-info={${Math.max(width, 1920)}x${Math.max(height, 1200)}}`]),
    ...launchArgs,
  ];
}

export interface BrowserWindow extends LaunchedWindow {
  driver: Driver;
}

/** Starts Chromium on a throw-away profile. */
export async function startBrowser({
  browser,
  driver,
  options,
  storage,
  cache,
  debugPort,
  adopt,
  makeFolder,
}: BrowserRequest): Promise<Driver> {
  const scratchFolder = makeFolder('browser');
  await cache?.dropAllButWorkbench();
  const args = [
    `--user-data-dir=${path.join(scratchFolder, 'profile')}`,
    ...(cache ? [`--disk-cache-dir=${cache.ofBrowser}`] : []),
    // A debugging port would be open to every user of the machine.
    debugPort ? `--remote-debugging-port=${debugPort}` : '--remote-debugging-pipe',
    // Chromium refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...windowArguments(options),
  ];
  return startDriver({
    driverPath: driver.path,
    options,
    storage,
    // Chromium keeps crash reports and sockets outside its profile.
    env: { ...process.env, TMPDIR: scratchFolder, XDG_CONFIG_HOME: path.join(scratchFolder, 'config') },
    chromeOptions: { binary: browser.path, args, excludeSwitches: ['enable-automation'] },
    adopt,
  });
}

/** @param names the permissions' names in the Permissions API */
export async function grantPermissions(driver: Driver, page: string, names: readonly string[]): Promise<void> {
  for (const name of names) {
    const grant = { origin: new URL(page).origin, permission: { name }, setting: 'granted' };
    await driver.sendDevToolsCommand('Browser.setPermission', grant).catch((cause: unknown) => {
      throw new SetupError(`Chromium cannot grant the permission "${name}".`, messageOf(cause).split('\n').slice(0, 1));
    });
  }
}

/** Starts the browser while the server is starting, and then sets the cookie with the server's secret. */
export async function startLocalBrowser(request: BrowserRequest, serving: Promise<Server>): Promise<BrowserWindow> {
  const driver = await startBrowser(request);
  const { cookie, url } = await serving;
  await driver.sendDevToolsCommand('Network.setCookie', { ...cookie, url, httpOnly: true, sameSite: 'Lax' });
  return { driver, close: () => driver.quit() };
}
