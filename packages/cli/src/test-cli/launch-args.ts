// `launchArgs` are arguments of desktop VS Code's command line. What they mean is carried over to every host where that can be.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isWithin, readUserObject, realPathOf, realTemporaryFolder } from '@extest-ui/setup';
import type { KeyChecker } from './keys';

export interface Launch {
  resources: string[];
  locale?: string;
  disablesExtensions: boolean;
  settings: Record<string, unknown>;
  /** Those that only the desktop host can take. */
  desktopArgs: string[];
}

const names = (list: string): string[] => list.split(/\s+/);

/** Every host starts as these ask. */
const alwaysSo = names(`disable-workspace-trust skip-welcome skip-release-notes disable-updates disable-telemetry
  disable-crash-reporter disable-experiments skip-add-to-recently-opened new-window n profile-temp sync no-cached-data
  use-inmemory-secretstorage password-store disable-keytar disable-dev-shm-usage`);
/** These concern how Electron draws its window, so the other hosts lose nothing without them. */
const ofElectron = names(`no-sandbox disable-gpu disable-gpu-sandbox disable-chromium-sandbox disable-setuid-sandbox
  disable-software-rasterizer`);
/** These would lead out of the isolated profile, or away from the extensions in it. */
const ofProfile = names('user-data-dir extensions-dir shared-data-dir profile reuse-window r');
/** Their value may be the next argument. */
const withValue = names(`user-data-dir extensions-dir shared-data-dir profile locale folder-uri file-uri sync
  password-store disable-extension enable-proposed-api log inspect-extensions inspect-brk-extensions crash-reporter-directory
  logsPath extensionDevelopmentPath extensionDevelopmentKind remote-debugging-port`);

export function concernsOnlyElectron(arg: string): boolean {
  return ofElectron.includes(arg.replace(/^--/, ''));
}

/** Projects prepare settings in a folder of their own. One that lies elsewhere may be the user's real profile. */
function settingsIn(userData: string, project: string): Record<string, unknown> | undefined {
  const file = realPathOf(path.resolve(userData, 'User', 'settings.json'));
  const isPrepared = [realPathOf(project), realTemporaryFolder()].some((folder) => isWithin(file, folder));
  return isPrepared && existsSync(file) ? readUserObject(file, 'settings file') : undefined;
}

/** Paths count from the working directory, as they do for VS Code. */
export function readLaunchArgs(args: readonly string[], project: string, checker: KeyChecker): Launch {
  const launch: Launch = { resources: [], disablesExtensions: false, settings: {}, desktopArgs: [] };
  const rest = args.filter(Boolean);
  for (let arg; (arg = rest.shift()) !== undefined;) {
    const [, name, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    const takesNext = name && attached === undefined && withValue.includes(name) && !rest[0]?.startsWith('-');
    const value = takesNext ? rest.shift() : attached;
    if (name === undefined) launch.resources.push(path.resolve(arg));
    else if (/^(folder|file)-uri$/.test(name) && value?.startsWith('file:'))
      launch.resources.push(fileURLToPath(value));
    else if (name === 'locale') launch.locale = value === 'en' ? undefined : value;
    else if (name === 'disable-extensions') launch.disablesExtensions = true;
    else if (ofProfile.includes(name)) {
      const settings = name === 'user-data-dir' && value ? settingsIn(value, project) : undefined;
      Object.assign(launch.settings, settings);
      const copied = settings ? ', into which only the settings in that folder are copied' : '';
      checker.cannotHonour(`launchArgs: --${name}`, `tests run in an isolated profile${copied}`);
    } else if (!alwaysSo.includes(name)) launch.desktopArgs.push(takesNext && value ? `${arg}=${value}` : arg);
  }
  return launch;
}
