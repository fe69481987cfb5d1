import type { Failed } from './selection/last-failed';
import type { FileLine } from './selection/selection';
import type { Shard } from './test-files';

export type Isolation = 'none' | 'reset' | 'restart';

/** What one configuration in a `.vscode-test` file says of its tests. */
export interface TestConfiguration {
  /** What the results call it, if the file has several. */
  label: string | undefined;
  /** Finds the test files that exist now, in the order in which they run. */
  findFiles(): string[];
  /** Mocha's options, which replace `.mocharc.*`. */
  mocha: Readonly<Record<string, unknown>>;
}

/** All the options of a test run, already parsed and checked. */
export interface TestOptions {
  project: string;
  /** The base of the relative paths in the results: the project, or the folder of its `.vscode-test` file. */
  root: string;
  patterns: readonly string[];
  /** The patterns that were given without a line number. */
  plainPatterns: readonly string[];
  /** The patterns that were given as `file:line`. Of such a file, only the tests at these lines run. */
  lines: readonly FileLine[];
  /** If there are any, only the tests that are declared in these places run. */
  only: readonly FileLine[];
  /** With `--last_failed`, what has failed in the run before. */
  lastFailed: readonly Failed[] | undefined;
  /** If set, it is used instead of `patterns`. */
  configuration: TestConfiguration | undefined;
  /** If set, this module's `run()` runs the tests in the extension host, instead of Mocha. */
  testsModule: string | undefined;
  mochaConfig: string | undefined;
  /** Modules to load before the tests, after the config's own. */
  preload: readonly string[];
  /** Options that override the Mocha config, spelled as in a config file. */
  mochaOverrides: Readonly<Record<string, unknown>>;
  shard: Shard | undefined;
  workers: number;
  /** How many times all the chosen tests run. */
  repeatEach: number;
  /** List the tests, and run none. */
  list: boolean;
  /** What is done between two files. */
  isolate: Isolation;
  /** Take a picture after each step. */
  trace: boolean;
  /** Fail a test for a leniency. */
  strict: boolean;
  pauseOnFailure: boolean;
  watch: boolean;
  reportFolder: string;
  /** The file that each event of the run is added to. */
  eventsFile: string | undefined;
  /** If GitHub's annotations are wanted, the folder that their paths are relative to. */
  annotationRoot: string | undefined;
}
