import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import path from 'node:path';
import { existing } from './program';

/** Chrome and Chromium as this machine has them, best first. */
export function installedBrowsers(): string[] {
  const commands = ['chromium', 'google-chrome', 'google-chrome-stable', 'chromium-browser', 'chrome'];
  if (process.platform === 'darwin') {
    const apps = ['/Applications', path.join(homedir(), 'Applications')].flatMap((folder) =>
      ['Google Chrome', 'Chromium'].map((app) => path.join(folder, `${app}.app`, 'Contents', 'MacOS', app)),
    );
    return existing([...commands, ...apps]);
  }
  if (process.platform === 'win32') {
    const roots = [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA];
    const apps = roots.flatMap((root) =>
      root ? ['Google\\Chrome', 'Chromium'].map((app) => path.join(root, app, 'Application', 'chrome.exe')) : [],
    );
    return existing([...commands, ...apps]);
  }
  return existing([...commands, '/opt/google/chrome/chrome', '/snap/bin/chromium']);
}

function driverOfProject(): string[] {
  try {
    const driverPackage = createRequire(path.resolve('package.json'))('chromedriver') as { path: string };
    return [driverPackage.path];
  } catch {
    return []; // The package is an optional peer.
  }
}

/** ChromeDrivers in the project's `chromedriver` package and on this machine. */
export function installedDrivers(): string[] {
  // GitHub's runners name their driver's folder in this variable.
  const onRunner = process.env.CHROMEWEBDRIVER ? [path.join(process.env.CHROMEWEBDRIVER, 'chromedriver')] : [];
  return existing([...driverOfProject(), 'chromedriver', 'chromium.chromedriver', ...onRunner]);
}
