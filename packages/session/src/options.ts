import type { SetupContext } from '@extest-ui/setup';
import type { IPackageOptions } from '@vscode/vsce';

export type HostName = 'web';

export interface WindowSize {
  width: number;
  height: number;
}

/** Everything a session can be told, already parsed and checked. All paths are absolute. */
export interface SessionOptions {
  context: SetupContext;
  /** The folder of the extension under test. */
  project: string;
  host: HostName | 'auto';
  /** `latest`, or a VS Code version. */
  codeVersion: string;
  storage: string;
  extensionsFolder: string;
  /** Files and folders to open. */
  resources: readonly string[];
  /** The user's settings, which go on top of ours. */
  settings: Readonly<Record<string, unknown>>;
  packageOptions: IPackageOptions;
  /** Redo what would be taken from a cache. */
  noCache: boolean;
  headed: boolean;
  windowSize: WindowSize;
  browserPath?: string;
  driverPath?: string;
  withDeps: boolean;
  /** Further arguments for the program that shows the window. */
  launchArgs: readonly string[];
}
