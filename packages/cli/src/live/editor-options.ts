// The options of the editor that stays open, and the changes that make it restart for the next command.
import { editorEnvironment, Storage } from '@extest-ui/session';
import { readIfFile } from '@extest-ui/setup';
import { apiTestOptions } from '../jobs/api-tests';
import type { GivenOptions } from '../options/given';
import { type Options, resolveOptions } from '../options/options';
import type { DaemonCommand } from './protocol';

/** The options that cannot be changed without restarting the editor. */
const fixedAtStart = [
  'project',
  'storage',
  'extensionsFolder',
  'host',
  'codeVersion',
  'quality',
  'codePath',
  'rebuild',
  'browserPath',
  'driverPath',
  'extensionPaths',
  'extensionIds',
  'resources',
  'copyWorkspace',
  'settings',
  'userFiles',
  'locale',
  'customLocators',
  'display',
  'windowSize',
  'launchArgs',
  'desktopArgs',
  'environment',
  'testMode',
  'skipDependencies',
  'grid',
  'expose',
  'driverLogLevel',
  'browser',
  'coi',
  'permissions',
  'folderUri',
  'listen',
  'printServerLog',
] as const satisfies readonly (keyof Options)[];

/** Variables whose change causes no restart. They differ between terminals or npm scripts, or affect only the tests. */
const ignoredVariables =
  /^(_|SHLVL|(OLD)?PWD|INIT_CWD|NODE|COLOR|EDITOR|COLUMNS|LINES|WINDOWID|(FORCE|NO)_COLOR|TEST_PASSWORD|(npm|MOCHA|SSH|TERM|TMUX|ITERM|WT|VSCODE_(GIT|IPC))(_.*)?|EXTEST_PROCESS_TAG)$/i;

export function openEditorOptions(given: GivenOptions, { kind }: DaemonCommand): Options {
  const options =
    kind === 'api-tests' ? apiTestOptions(given) : resolveOptions({ ...given, fromSource: true, workers: 1 });
  return {
    ...options,
    storage: new Storage(options.storage).ofOpenEditor(options.project),
    sharedStorage: options.storage,
  };
}

/** Everything that an editor was launched with, keyed by the name that the message about a restart uses. */
export type LaunchFingerprint = Map<string, string | undefined>;

/** The fingerprint includes the environment variables, since the extension can read them. */
export function launchFingerprintOf(options: Options, env: NodeJS.ProcessEnv): LaunchFingerprint {
  const fingerprint: LaunchFingerprint = new Map(
    fixedAtStart.map((name) => [`the option "${name}"`, JSON.stringify(options[name])]),
  );
  fingerprint.set('the custom locators', options.customLocators && readIfFile(options.customLocators));
  for (const [name, value] of Object.entries(editorEnvironment(env)).filter(([each]) => !ignoredVariables.test(each))) {
    // npm prepends its own folders to PATH, which must not count as a change.
    const normalised = /^path$/i.test(name)
      ? value?.replace(/[^:;]*(node_modules[\\/]\.bin|node-gyp-bin)[:;]/g, '')
      : value;
    fingerprint.set(`the variable ${name}`, normalised);
  }
  return fingerprint;
}

export function differencesBetween(first: LaunchFingerprint, second: LaunchFingerprint): string[] {
  return [...new Set([...first.keys(), ...second.keys()])].filter((name) => first.get(name) !== second.get(name));
}
