// `launchArgs` are command-line arguments for desktop VS Code. This translates them for the other hosts where possible.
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
  /** The arguments that only the desktop host can take. */
  desktopArgs: string[];
}

const names = (list: string): string[] => list.split(/\s+/);

/** Arguments that are dropped, because every host already starts that way. */
const alreadyApplied = names(`disable-workspace-trust skip-welcome skip-release-notes disable-updates disable-telemetry
  disable-crash-reporter disable-experiments skip-add-to-recently-opened new-window n profile-temp sync no-cached-data
  use-inmemory-secretstorage password-store disable-keytar disable-dev-shm-usage`);
/** Arguments that only affect how Electron draws its window, so the other hosts can ignore them without a warning. */
const electronOnly = names(`no-sandbox disable-gpu disable-gpu-sandbox disable-chromium-sandbox disable-setuid-sandbox
  disable-software-rasterizer`);
/** Arguments that are dropped with a warning, because they would bypass the isolated profile or its extensions. */
const profileArgs = names('user-data-dir extensions-dir shared-data-dir profile reuse-window r');
/** Arguments whose value may be the next argument. */
const withValue = names(`user-data-dir extensions-dir shared-data-dir profile locale folder-uri file-uri sync
  password-store disable-extension enable-proposed-api log inspect-extensions inspect-brk-extensions crash-reporter-directory
  logsPath extensionDevelopmentPath extensionDevelopmentKind remote-debugging-port`);

export function concernsOnlyElectron(arg: string): boolean {
  return electronOnly.includes(arg.replace(/^--/, ''));
}

/**
 * Reads the settings in a `--user-data-dir`, but only if it is in the project or the temporary folder. A folder
 * elsewhere may be the user's real profile.
 */
function settingsIn(userData: string, project: string): Record<string, unknown> | undefined {
  const file = realPathOf(path.resolve(userData, 'User', 'settings.json'));
  const isPrepared = [realPathOf(project), realTemporaryFolder()].some((folder) => isWithin(file, folder));
  return isPrepared && existsSync(file) ? readUserObject(file, 'settings file') : undefined;
}

/** Translates `launchArgs`. Relative paths are resolved from the working directory, as VS Code does. */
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
    else if (profileArgs.includes(name)) {
      const settings = name === 'user-data-dir' && value ? settingsIn(value, project) : undefined;
      Object.assign(launch.settings, settings);
      const copied = settings ? ', into which only the settings in that folder are copied' : '';
      checker.warnIgnored(`launchArgs: --${name}`, `tests run in an isolated profile${copied}`);
    } else if (!alreadyApplied.includes(name)) launch.desktopArgs.push(takesNext && value ? `${arg}=${value}` : arg);
  }
  return launch;
}
