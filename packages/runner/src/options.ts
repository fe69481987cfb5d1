import type { Failed } from './selection/last-failed';
import type { Named } from './selection/selection';
import type { Shard } from './test-files';

export type Isolation = 'none' | 'reset' | 'restart';

/** What one configuration in a `.vscode-test` file says of its tests. */
export interface TestConfiguration {
  /** What the results call it, if the file has several. */
  label: string | undefined;
  /** Its test files as they are by now, in the order in which they run. */
  findFiles(): string[];
  /** It takes the place of `.mocharc.*`. */
  mocha: Readonly<Record<string, unknown>>;
}

/** Everything a run of tests can be told, already parsed and checked. */
export interface TestOptions {
  project: string;
  /** What the paths in the results count from: the project, or the folder of its `.vscode-test` file. */
  root: string;
  patterns: readonly string[];
  /** Those of them that were given with no line. */
  plainPatterns: readonly string[];
  /** The others, which were given as `file:line`. Of such a file, only the tests at these lines run. */
  lines: readonly Named[];
  /** If there are any, only the tests that are declared in these places run. */
  only: readonly Named[];
  /** With `--last_failed`, what has failed in the run before. */
  lastFailed: readonly Failed[] | undefined;
  /** In place of patterns. */
  configuration: TestConfiguration | undefined;
  /** In place of files: a module whose `run()` runs tests in the extension host. */
  testsModule: string | undefined;
  mochaConfig: string | undefined;
  /** Modules to load before the tests, after the config's own. */
  preload: readonly string[];
  /** These go on top of the config, and are spelled as in one. */
  mochaOverrides: Readonly<Record<string, unknown>>;
  shard: Shard | undefined;
  workers: number;
  /** How many times all the chosen tests run. */
  repeatEach: number;
  /** Name the tests, and run none. */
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
  /** If GitHub's annotations are wanted, the folder that their paths count from. */
  annotationRoot: string | undefined;
}
