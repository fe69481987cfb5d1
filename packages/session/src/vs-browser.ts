import { statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { EditorFunction } from '@extest-ui/bridge';
import { textSnapshot } from '@extest-ui/page-objects/capture';
import * as editorApi from '@extest-ui/page-objects/editor-api';
import type {
  ExtensionWaitOptions,
  ExternalLinks,
  FakeAuthentication,
  FakeAuthenticationOptions,
  SettingScope,
  StandardTheme,
} from '@extest-ui/page-objects/editor-api';
import { currentScope, neverSettles } from '@extest-ui/page-objects/engine';
import { asReset } from '@extest-ui/page-objects/reset';
import type { logging, WebDriver } from 'selenium-webdriver';
import { current, currentSession } from './current-session';

type LegacyArguments = [
  codeVersion: string,
  releaseType: 'stable' | 'insider',
  customSettings?: object,
  logLevel?: logging.Level,
  customPageObjects?: { locatorsPath: string },
  locale?: string,
  seedFiles?: { keybindings?: string; snippets?: string },
];

export interface LegacyLaunch {
  args: LegacyArguments;
  codePath: string;
  resources: string[];
}

type FollowUp = () => unknown;
type Launcher = (request: LegacyLaunch) => Promise<void>;

let launcher: Launcher | undefined;

/** A launch needs the defaults of every option, which the package above this one holds. */
export function setLauncher(launch: Launcher): void {
  launcher = launch;
}

/** The editor under test. */
export class VSBrowser {
  static readonly browserName = 'vscode';
  /** The oldest version that ExTester has locators for. Nothing here goes by it. */
  static readonly baseVersion = '1.37.0';
  static #instance: VSBrowser | undefined;
  readonly #arguments: LegacyArguments;

  /** Tests use `VSBrowser.instance`. A script that brings its own editor makes one and calls `start`. */
  constructor(...args: LegacyArguments) {
    this.#arguments = args;
    VSBrowser.#instance = this;
  }

  static get instance(): VSBrowser {
    return VSBrowser.#instance ?? new VSBrowser('latest', 'stable');
  }

  static resourceToLaunchArg(resource: string): string {
    const kind = statSync(resource, { throwIfNoEntry: false })?.isDirectory() ? 'folder' : 'file';
    return `--${kind}-uri=${pathToFileURL(resource).href}`;
  }

  /** Starts the desktop editor at that path. End it with `quit`. */
  async start(codePath: string, resources: string[] = []): Promise<VSBrowser> {
    await launcher?.({ args: this.#arguments, codePath, resources });
    return this;
  }

  get driver(): WebDriver {
    return currentSession().driver;
  }

  /** The version of VS Code, such as `1.137.0`. */
  get version(): string {
    return currentSession().editor.version;
  }

  /**
   * Opens files and folders through the bridge, and returns when they are showing. A folder replaces the workspace,
   * which reloads the window; several make a multi-root workspace. Relative paths start at the working directory.
   * A function among the arguments is called as soon as they show, while extensions may still be starting.
   */
  async openResources(...args: (string | FollowUp)[]): Promise<void> {
    const session = currentSession();
    const { workspace, files } = session.resolveResources(args.filter((arg) => typeof arg !== 'function'));
    let opened!: Promise<void>;
    const shown = new Promise<void>((resolve, reject) => {
      const onShown = (): void => {
        session.startingState.forgetWorkspaceSettings();
        if (files.length === 0) resolve();
      };
      (opened = editorApi.openResources(workspace, files, onShown)).then(resolve, reject);
    });
    await shown;
    // Existing suites sleep here, to sit out the reload. A page object that is used here waits for its turn.
    for (const followUp of args.filter((arg) => typeof arg === 'function')) await followUp();
    await opened;
  }

  /** Waits until the workbench and its extension host are ready, then calls `waitForFn`. Page objects do so by themselves after a reload. */
  async waitForWorkbench(timeout?: number, waitForFn?: FollowUp): Promise<void> {
    await editorApi.waitForWorkbench(timeout);
    await waitForFn?.();
  }

  /** Saves `<name>.png` in the screenshots folder. */
  async takeScreenshot(name: string): Promise<void> {
    await currentSession().saveScreenshot(name);
  }

  /**
   * What is on screen as an outline, webviews included, with the page-object expression that reaches each thing.
   * It is for people and coding agents to read: its wording may change, so do not assert on it.
   */
  snapshot(): Promise<string> {
    return textSnapshot();
  }

  getScreenshotsDir(): string {
    return currentSession().storage.screenshots;
  }

  /**
   * Runs a function in the extension host, with the `vscode` API, and returns its result or throws its error.
   * The function is sent as source: pass it what it needs through `args`. Results are copies, with no methods.
   */
  evaluate<Args extends unknown[], Result>(fn: EditorFunction<Args, Result>, ...args: Args): Promise<Result> {
    return editorApi.evaluate(fn, args);
  }

  /** Runs any command by its id through the bridge, whether or not the palette shows it, and returns its result. */
  runCommand<Result = unknown>(id: string, ...args: unknown[]): Promise<Result> {
    return editorApi.runCommand(id, args) as Promise<Result>;
  }

  /** Activates an extension if need be, and waits until its `activate` has finished. If that threw, so does this. */
  waitForExtension(id: string, options: number | ExtensionWaitOptions = {}): Promise<void> {
    return editorApi.waitForExtension(id, typeof options === 'number' ? { timeout: options } : options);
  }

  /** Changes a setting through the bridge, and returns when it has taken effect. `undefined` removes it. */
  async setSetting(key: string, value: unknown, scope: SettingScope = 'user'): Promise<void> {
    const before = await editorApi.setSetting(key, value, scope);
    if (scope === 'workspace') currentSession().startingState.noteWorkspaceSetting(key, before);
  }

  /**
   * Changes the colour theme through the bridge, and returns when the workbench and its webviews show it.
   * @param theme one of VS Code's four standard ones, or the name of any that is installed
   */
  setTheme(theme: StandardTheme | (string & {})): Promise<void> {
    return editorApi.setTheme(theme);
  }

  /** Hands a link such as `vscode://publisher.name/path?query` to that extension in this window, whatever its scheme. */
  openUri(uri: string): Promise<void> {
    return editorApi.openUri(uri);
  }

  /**
   * Runs a task through the bridge, and resolves to its exit code when it has ended. Its output is in the active terminal.
   * @param name its name, or that with its source before it, as in `npm: build`
   */
  runTask(name: string): Promise<number | undefined> {
    return editorApi.runTask(name);
  }

  /**
   * Puts secrets into an extension's `context.secrets`, so that it finds them when it activates. `undefined` deletes one.
   * If it is active already, all extensions are started anew: on the web host, that reloads the window.
   */
  seedSecrets(extensionId: string, secrets: Record<string, string | undefined>): Promise<void> {
    return editorApi.seedSecrets(extensionId, secrets);
  }

  /** What an extension's `context.secrets` has under that key. */
  getSecret(extensionId: string, key: string): Promise<string | undefined> {
    return editorApi.getSecret(extensionId, key);
  }

  /** Answers `vscode.authentication` for that provider, in place of the real one, until the window reloads. */
  fakeAuthentication(providerId: string, options: FakeAuthenticationOptions = {}): Promise<FakeAuthentication> {
    return editorApi.fakeAuthentication(providerId, options);
  }

  /** Has `vscode.env.openExternal` note its links instead of opening them, until the window reloads. */
  catchExternalLinks(): Promise<ExternalLinks> {
    return editorApi.catchExternalLinks();
  }

  /** The absolute path at which the editor has a file or folder of yours. With `--copy_workspace`, that is in the copy. */
  resolveResource(resource: string): string {
    return currentSession().copy?.pathOf(path.resolve(resource)) ?? path.resolve(resource);
  }

  /**
   * Closes other windows, dialogs, menus, pickers, notifications, terminals and editors, dropping unsaved changes, and
   * restores the layout, the settings and the workspace that the editor started with. Files and the state of extensions stay.
   */
  reset(): Promise<void> {
    return asReset(() => currentSession().startingState.restore());
  }

  /** Ends the editor and starts it anew, on a fresh profile. Drivers and page objects that you hold lead to the new one. */
  async restart(): Promise<void> {
    if (!currentScope()?.signal.aborted) await currentSession().restart();
    if (currentScope()?.signal.aborted) await neverSettles();
  }

  /** Closes the editor, if one is running. The runner does so by itself at the end. */
  async quit(): Promise<void> {
    await current.session?.stop();
  }
}
