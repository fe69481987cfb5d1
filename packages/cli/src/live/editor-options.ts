// The options of an editor that stays open, and what it takes to make one unfit for the next command.
import { editorEnvironment, Storage } from '@extest-ui/session';
import { readIfFile } from '@extest-ui/setup';
import { apiTestOptions } from '../jobs/api-tests';
import type { Given } from '../options/given';
import { type Options, resolveOptions } from '../options/options';
import type { Order } from './protocol';

/** What a running editor cannot be given anew. */
const fixedAtStart = [
  'project',
  'storage',
  'extensionsFolder',
  'host',
  'codeVersion',
  'quality',
  'codePath',
  'renewal',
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

/** These differ from one terminal or npm script to the next, or concern only the tests. */
const passingVariables =
  /^(_|SHLVL|(OLD)?PWD|INIT_CWD|NODE|COLOR|EDITOR|COLUMNS|LINES|WINDOWID|(FORCE|NO)_COLOR|TEST_PASSWORD|(npm|MOCHA|SSH|TERM|TMUX|ITERM|WT|VSCODE_(GIT|IPC))(_.*)?|EXTEST_PROCESS_TAG)$/i;

export function openEditorOptions(given: Given, { kind }: Order): Options {
  const options =
    kind === 'api-tests' ? apiTestOptions(given) : resolveOptions({ ...given, fromSource: true, workers: 1 });
  return {
    ...options,
    storage: new Storage(options.storage).ofOpenEditor(options.project),
    sharedStorage: options.storage,
  };
}

/** All that an editor has been started with, each under the name to call it by. */
export type Fit = Map<string, string | undefined>;

/** The environment counts, since the extension can read it. */
export function fitOf(options: Options, env: NodeJS.ProcessEnv): Fit {
  const fit: Fit = new Map(fixedAtStart.map((name) => [`the option "${name}"`, JSON.stringify(options[name])]));
  fit.set('the custom locators', options.customLocators && readIfFile(options.customLocators));
  for (const [name, value] of Object.entries(editorEnvironment(env)).filter(([each]) => !passingVariables.test(each))) {
    // npm puts folders of its own first.
    const lasting = /^path$/i.test(name)
      ? value?.replace(/[^:;]*(node_modules[\\/]\.bin|node-gyp-bin)[:;]/g, '')
      : value;
    fit.set(`the variable ${name}`, lasting);
  }
  return fit;
}

export function differencesBetween(first: Fit, second: Fit): string[] {
  return [...new Set([...first.keys(), ...second.keys()])].filter((name) => first.get(name) !== second.get(name));
}
