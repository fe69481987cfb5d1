import type { Bridge } from '@extest-ui/bridge';
import type { Subprocess, Vsix } from '@extest-ui/setup';
import type { WebDriver } from 'selenium-webdriver';
import type { HostName, SessionOptions } from '../options';
import type { Workspace } from '../resources';
import type { Storage } from '../storage';

export interface HostRequest {
  options: SessionOptions;
  storage: Storage;
  /** Take the editor from the cache, or fail. */
  cachedOnly: boolean;
}

/** Gets one kind of VS Code onto this machine. It throws `UnavailableError` if another host might do better. */
export type Host = (request: HostRequest) => Promise<VSCodeInstallation>;

/** Where an editor's installed extensions are kept. */
export interface ExtensionStore {
  /** The folder of each, by id. */
  installed(): Promise<Map<string, string>>;
  install(extensions: readonly Vsix[]): Promise<void>;
  uninstall(id: string): Promise<void>;
}

/** A VS Code that is on disk. */
export interface VSCodeInstallation {
  readonly host: HostName;
  readonly name: string;
  readonly version: string;
  /** The `codeVersion` that gives exactly this build again. */
  readonly exactVersion: string;
  readonly builtInExtensions: string;
  /** Where it gets extensions from. */
  readonly gallery: string;
  readonly extensions: ExtensionStore;
  /** Finds or downloads the driver, and whatever else a window needs. Returns the version of a local driver, if any. */
  provideDriver(): Promise<string | undefined>;
  /** Starts the editor, and resolves as soon as its window can be driven, which is before the workbench is ready. */
  launch(request: LaunchRequest): Promise<LaunchedWindow>;
}

export interface LaunchRequest {
  workspace: Workspace | undefined;
  /** The folders of further extensions to load. */
  furtherExtensions: readonly string[];
  bridge: Bridge;
  /** Further variables for the extension host. */
  environment: NodeJS.ProcessEnv;
  /** To be called with each process as it starts. The session watches them, and stops them. */
  adopt: (process: Subprocess) => Subprocess;
  /** Makes a private temporary folder that goes when the editor does. */
  makeFolder: (label: string) => string;
  /** Registers a callback to run when the editor is stopped. */
  atEnd: (close: () => void) => void;
}

export interface LaunchedWindow {
  /** Undefined for a browser other than Chromium, which is opened on the page but not driven. */
  driver: WebDriver | undefined;
  /** The URI under which the editor has a local path, if that is not its `file:` URI. */
  addressOf?: (file: string) => URL;
  /** The URI of the user settings, if they are not in the profile on disk. */
  settingsAddress?: URL;
  /** The main process of a desktop editor. */
  processId?: number;
  /** Closes the window as a user would, so that extensions are deactivated. */
  close: () => Promise<unknown>;
}
