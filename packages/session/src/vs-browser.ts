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

/** The arguments of the `VSBrowser` constructor, as ExTester has them. */
type LegacyArguments = [
  /** Ignored: `start` runs the editor at the path that it is given. */
  codeVersion: string,
  /** Ignored. */
  releaseType: 'stable' | 'insider',
  /** User settings to apply on top of the defaults. */
  customSettings?: object,
  /** Ignored. */
  logLevel?: logging.Level,
  /** Names a module whose `locators` override the built-in ones. */
  customPageObjects?: { locatorsPath: string },
  /** The display language, such as `de`. Its language pack must be installed. */
  locale?: string,
  /** The paths of keybindings and snippets to put into the profile. */
  seedFiles?: { keybindings?: string; snippets?: string },
];

export interface LegacyLaunch {
  args: LegacyArguments;
  codePath: string;
  resources: string[];
}

/** A callback for `openResources` or `waitForWorkbench`. If it returns a promise, that is awaited. */
type FollowUp = () => unknown;
type Launcher = (request: LegacyLaunch) => Promise<void>;

let launcher: Launcher | undefined;

/** Lets the `cli` package implement `VSBrowser.start`, which needs the option defaults that only that package holds. */
export function setLauncher(launch: Launcher): void {
  launcher = launch;
}

/**
 * The editor under test as a whole: its WebDriver, its workspace and settings, and the `vscode` API. A test gets it
 * from `VSBrowser.instance`. Methods that work "through the bridge" call the `vscode` API in the extension host, and
 * use no mouse or keyboard input.
 */
export class VSBrowser {
  /** Always `vscode`. It exists for compatibility with ExTester. */
  static readonly browserName = 'vscode';
  /** The oldest VS Code version that ExTester has locators for. It exists for compatibility, and has no effect here. */
  static readonly baseVersion = '1.37.0';
  static #instance: VSBrowser | undefined;
  readonly #arguments: LegacyArguments;

  /**
   * For a script that starts its own editor with `start`; tests use `VSBrowser.instance` instead. The new object
   * becomes that instance. The arguments for the version, the release type and the log level are ignored.
   */
  constructor(...args: LegacyArguments) {
    this.#arguments = args;
    VSBrowser.#instance = this;
  }

  /** The shared instance. It can be read at any time, but most of its members throw unless an editor is running. */
  static get instance(): VSBrowser {
    return VSBrowser.#instance ?? new VSBrowser('latest', 'stable');
  }

  /**
   * Turns a path into an argument for VS Code's command line: `--folder-uri=...` for an existing folder, and
   * `--file-uri=...` for anything else.
   */
  static resourceToLaunchArg(resource: string): string {
    const kind = statSync(resource, { throwIfNoEntry: false })?.isDirectory() ? 'folder' : 'file';
    return `--${kind}-uri=${pathToFileURL(resource).href}`;
  }

  /**
   * Starts an installed desktop VS Code on a fresh profile, and resolves to this object when the workbench is ready. It
   * does not package or install your extension, and throws if an editor is already running. End it with `quit`.
   * @param codePath the editor's folder, app bundle, executable or `code` command
   * @param resources files and folders to open
   */
  async start(codePath: string, resources: string[] = []): Promise<VSBrowser> {
    await launcher?.({ args: this.#arguments, codePath, resources });
    return this;
  }

  /**
   * The Selenium `WebDriver` of the editor's window. Throws if no editor is running, or if its browser is not Chromium.
   */
  get driver(): WebDriver {
    return currentSession().driver;
  }

  /** The version of the running VS Code, such as `1.137.0`. Throws if no editor is running. */
  get version(): string {
    return currentSession().editor.version;
  }

  /**
   * Opens files and folders through the bridge, and resolves when they are showing. A folder or a `.code-workspace`
   * file replaces the workspace, which reloads the window; several folders make a multi-root workspace. Throws if a
   * path does not exist.
   * @param args paths, absolute or relative to the working directory. A function among them is called as soon as they
   *   show, while extensions may still be starting.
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
    // Existing suites pass a sleep to wait out the reload, so callbacks run during it. A page object that a callback
    // uses waits for its turn, which comes after the reload.
    for (const followUp of args.filter((arg) => typeof arg === 'function')) await followUp();
    await opened;
  }

  /**
   * Waits until the workbench and its extension host are ready, and throws if the time runs out. Page objects wait for
   * this by themselves after a reload.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   * @param waitForFn called once when the workbench is ready, and awaited. It is not polled, and its result is ignored.
   */
  async waitForWorkbench(timeout?: number, waitForFn?: FollowUp): Promise<void> {
    await editorApi.waitForWorkbench(timeout);
    await waitForFn?.();
  }

  /**
   * Saves a screenshot of the window as `<name>.png` in the folder that `getScreenshotsDir` returns, replacing any file
   * of that name. It compares nothing: for that, use `expectScreenshot`.
   * @param name characters that are not valid in a file name, such as `/`, are replaced
   */
  async takeScreenshot(name: string): Promise<void> {
    await currentSession().saveScreenshot(name);
  }

  /**
   * Describes what is on screen as a text outline, webviews included, with the page-object expression that reaches each
   * item. It is for people and coding agents to read: its wording may change, so do not assert on it.
   */
  snapshot(): Promise<string> {
    return textSnapshot();
  }

  /** The absolute path of `screenshots` in the storage folder, where `takeScreenshot` saves. It may not exist yet. */
  getScreenshotsDir(): string {
    return currentSession().storage.screenshots;
  }

  /**
   * Runs a function in the extension host, with the `vscode` API, and returns its result or throws its error. Results
   * are copies, with no methods.
   * @param fn receives the `vscode` module and then `args`. It is sent as source text, so it cannot use the test's
   *   variables or imports.
   */
  evaluate<Args extends unknown[], Result>(fn: EditorFunction<Args, Result>, ...args: Args): Promise<Result> {
    return editorApi.evaluate(fn, args);
  }

  /**
   * Runs a command by its id through the bridge, whether or not the palette shows it, and returns its result or throws
   * its error. It resolves when the command has finished, so await it only after answering any input box or dialog that
   * the command waits for.
   */
  runCommand<Result = unknown>(id: string, ...args: unknown[]): Promise<Result> {
    return editorApi.runCommand(id, args) as Promise<Result>;
  }

  /**
   * Activates an extension through the bridge if need be, and waits until its `activate` has finished. Throws if the
   * extension is not installed, if `activate` throws, or if the time runs out.
   * @param id `publisher.name`
   * @param options the options, or just a timeout in ms
   */
  waitForExtension(id: string, options: number | ExtensionWaitOptions = {}): Promise<void> {
    return editorApi.waitForExtension(id, typeof options === 'number' ? { timeout: options } : options);
  }

  /**
   * Changes a setting through the bridge, and resolves when it has taken effect. `reset` undoes the change, except in a
   * workspace that the window has since left.
   * @param key the full name, such as `editor.fontSize`
   * @param value `undefined` removes the setting
   * @param scope `user` by default
   */
  async setSetting(key: string, value: unknown, scope: SettingScope = 'user'): Promise<void> {
    const before = await editorApi.setSetting(key, value, scope);
    if (scope === 'workspace') currentSession().startingState.noteWorkspaceSetting(key, before);
  }

  /**
   * Changes the colour theme through the bridge, and resolves when the workbench and its webviews show it. Throws if
   * there is no such theme.
   * @param theme `dark`, `light`, `high-contrast`, `high-contrast-light`, or the exact id or label of an installed
   *   theme
   */
  setTheme(theme: StandardTheme | (string & {})): Promise<void> {
    return editorApi.setTheme(theme);
  }

  /**
   * Delivers a link such as `vscode://publisher.name/path?query` to that extension's URI handler, through the bridge
   * and without VS Code's confirmation. The scheme is replaced by the editor's own. Throws if the extension is not
   * installed.
   */
  openUri(uri: string): Promise<void> {
    return editorApi.openUri(uri);
  }

  /**
   * Runs a task through the bridge, and waits for it to end. Resolves to its exit code, or `undefined` if VS Code
   * reports none; the output is in the active terminal. Throws if no task matches, or if several do.
   * @param name the exact name, with or without the source before it: `build` or `npm: build`
   */
  runTask(name: string): Promise<number | undefined> {
    return editorApi.runTask(name);
  }

  /**
   * Puts secrets into an extension's `context.secrets` through the bridge, so that the extension finds them when it
   * activates. If it is active already, all extensions are restarted: on the web host, that reloads the window. Throws
   * if the extension is not installed.
   * @param secrets values by key; `undefined` deletes a secret
   */
  seedSecrets(extensionId: string, secrets: Record<string, string | undefined>): Promise<void> {
    return editorApi.seedSecrets(extensionId, secrets);
  }

  /**
   * Reads from an extension's `context.secrets` through the bridge. Resolves to `undefined` if the key is not set, and
   * throws if the extension is not installed.
   */
  getSecret(extensionId: string, key: string): Promise<string | undefined> {
    return editorApi.getSecret(extensionId, key);
  }

  /**
   * Replaces an authentication provider with a fake that has one account, until the window reloads or the fake is
   * disposed of. Throws on the standalone host.
   * @param providerId the id that extensions pass to `vscode.authentication.getSession`, such as `github`
   */
  fakeAuthentication(providerId: string, options: FakeAuthenticationOptions = {}): Promise<FakeAuthentication> {
    return editorApi.fakeAuthentication(providerId, options);
  }

  /**
   * Makes `vscode.env.openExternal` record links instead of opening them, until the window reloads or the returned
   * object is disposed of. Throws on the standalone host.
   */
  catchExternalLinks(): Promise<ExternalLinks> {
    return editorApi.catchExternalLinks();
  }

  /**
   * The absolute path at which the editor sees a file or folder of yours. With `--copy_workspace`, that is the path of
   * its copy.
   * @param resource absolute, or relative to the working directory
   */
  resolveResource(resource: string): string {
    return currentSession().copy?.pathOf(path.resolve(resource)) ?? path.resolve(resource);
  }

  /**
   * Closes other windows, dialogs, menus, pickers, notifications, terminals and editors, dropping unsaved changes, and
   * restores the layout, the settings and the workspace that the editor started with. Files on disk and the state of
   * extensions are not restored.
   */
  reset(): Promise<void> {
    return asReset(() => currentSession().startingState.restore());
  }

  /**
   * Ends the editor, starts it again on a fresh profile, and resolves when it is ready. Drivers and page objects that
   * you already hold then refer to the new editor.
   */
  async restart(): Promise<void> {
    if (!currentScope()?.signal.aborted) await currentSession().restart();
    if (currentScope()?.signal.aborted) await neverSettles();
  }

  /**
   * Closes the editor and ends its processes, or does nothing if none is running. The test runner does this by itself
   * at the end of a run.
   */
  async quit(): Promise<void> {
    await current.session?.stop();
  }
}
