import path from 'node:path';
import { type BrowserAndDriver, makeTemporaryFolder } from '@extest-ui/setup';
import type { Driver } from 'selenium-webdriver/chrome';
import type { SessionOptions } from '../../options';
import type { Storage } from '../../storage';
import { startDriver } from '../chromedriver';
import type { LaunchRequest } from '../host';

export interface BrowserRequest extends BrowserAndDriver, Pick<LaunchRequest, 'adopt'> {
  options: SessionOptions;
  storage: Storage;
}

/** Starts Chromium on a throw-away profile. */
export async function startBrowser({ browser, driver, options, storage, adopt }: BrowserRequest): Promise<Driver> {
  const scratchFolder = makeTemporaryFolder('browser');
  const { width, height } = options.windowSize;
  const args = [
    `--user-data-dir=${path.join(scratchFolder, 'profile')}`,
    `--window-size=${width},${height}`,
    // A window with no tabs or address bar is all workbench, and leaves every shortcut to it.
    '--app=data:,',
    // A debugging port would be open to every user of the machine.
    '--remote-debugging-pipe',
    '--disable-component-update',
    '--disable-dev-shm-usage',
    '--no-default-browser-check',
    // The workbench is one 19 MB script. These have it compiled once, not again for each reload.
    '--disable-features=ScriptStreaming',
    '--blink-settings=v8CacheOptions=3',
    ...(options.display === 'headed'
      ? []
      : ['--headless=new', '--disable-gpu', `--screen-info={${Math.max(width, 1920)}x${Math.max(height, 1200)}}`]),
    // Chromium refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...options.launchArgs,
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
