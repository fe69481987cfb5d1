import type { Subprocess } from '@extest-ui/setup';
import type { WebDriver } from 'selenium-webdriver';
import type { HostName, SessionOptions } from '../options';
import type { Workspace } from '../resources';
import type { Storage } from '../storage';

/** Gets one kind of VS Code onto this machine. */
export type Host = (options: SessionOptions, storage: Storage) => Promise<Editor>;

/** A VS Code that is on disk. */
export interface Editor {
  readonly host: HostName;
  readonly version: string;
  /** Gets the driver, and anything else that showing a window takes. Returns the driver's version. */
  provideDriver(): Promise<string>;
  /** Runs its command line on the test profile and extensions folder. `name` says what for, in errors. */
  runCli(name: string, args: readonly string[]): Promise<string>;
  /** Starts it and returns as soon as its window can be driven, which is before the workbench is ready. */
  launch(request: LaunchRequest): Promise<WebDriver>;
}

export interface LaunchRequest {
  workspace: Workspace | undefined;
  /** Further variables for the extension host. */
  environment: Record<string, string>;
  /** To be called with each process as it starts. The session watches them, and stops them. */
  adopt: (process: Subprocess) => Subprocess;
}
