import type { Subprocess } from '@extest-ui/setup';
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
export type Host = (request: HostRequest) => Promise<Editor>;

/** A VS Code that is on disk. */
export interface Editor {
  readonly host: HostName;
  readonly name: string;
  readonly version: string;
  /** The `codeVersion` that gives exactly this build again. */
  readonly exactVersion: string;
  readonly builtInExtensions: string;
  /** Where it gets extensions from. */
  readonly gallery: string;
  /** Gets the driver, and anything else that showing a window takes. Returns the driver's version. */
  provideDriver(): Promise<string>;
  /** Runs its command line on the test profile and extensions folder. `name` says what for, in errors. */
  runCli(name: string, args: readonly string[]): Promise<string>;
  /** Starts it and returns as soon as its window can be driven, which is before the workbench is ready. */
  launch(request: LaunchRequest): Promise<LaunchedWindow>;
}

export interface LaunchRequest {
  workspace: Workspace | undefined;
  /** Further variables for the extension host. */
  environment: Record<string, string>;
  /** To be called with each process as it starts. The session watches them, and stops them. */
  adopt: (process: Subprocess) => Subprocess;
  /** Makes a private temporary folder that goes when the editor does. */
  makeFolder: (label: string) => string;
}

export interface LaunchedWindow {
  driver: WebDriver;
  /** The main process of a desktop editor. */
  processId?: number;
  /** Closes the window as a user would, so that extensions are deactivated. */
  close: () => Promise<unknown>;
}
