// The events that `--events` writes, one JSON object to a line. wiki/events.md describes them for other programs.
// All paths are absolute, and lines count from 1.
import type { Place } from '../selection/declarations';
import type { OutlineItem } from '../selection/source-outline';

export type { OutlineItem, Place };

export interface TestIdentity {
  /** The titles of the enclosing suites, and then the test's own. */
  titles: string[];
  /** The file that was loaded, which may be a compiled one. */
  file: string;
  /** In the source. For a hook, where its suite is declared. */
  declaredAt?: Place;
  /** The label of its configuration, if a `.vscode-test` file has several. */
  configuration?: string;
  isHook?: boolean;
}

export interface FailureDetails {
  message: string;
  stack: string;
  /** The innermost line of the user's code in the stack. */
  place?: Place & { column: number };
  /** `expected` and `actual` are both set if the error compares two values. */
  expected?: string;
  actual?: string;
  /** A PNG file. It stays until the next run replaces the report. */
  screenshot?: string;
  /** PNG files. Copying `actual` to `baseline` accepts the picture. */
  comparison?: { expected?: string; actual: string; difference?: string; baseline?: string };
}

/** The tests that one command runs. */
export interface TestSet {
  kind: 'ui' | 'api' | 'fixtures';
  name: string;
  /** The arguments of `extest` that run them all, and the variables that their script sets. */
  args: string[];
  env: Record<string, string>;
  /** Whether `--keep_open` may be added. */
  canKeepOpen: boolean;
  /** For UI tests, the arguments that record a test in the same kind of editor. */
  recordArgs?: string[];
  /** For a compiled test, `file` is its source. `problem` says why a file has no items. */
  files: { file: string; items: OutlineItem[]; problem?: string }[];
  /** Why the set has no files. */
  problem?: string;
}

export type RunEvent =
  | { type: 'begin'; version: 1 }
  | { type: 'test-set'; set: TestSet }
  | { type: 'test-listed'; test: TestIdentity; isSkipped: boolean }
  | { type: 'debugger'; port: number; runtime: 'node' | 'worker' }
  | { type: 'test-begin'; test: TestIdentity }
  | {
      type: 'test-end';
      test: TestIdentity;
      outcome: 'passed' | 'flaky' | 'failed' | 'skipped';
      duration: number;
      /** One for each try that has failed. */
      failures: FailureDetails[];
    }
  | { type: 'leniency'; message: string; place: string; test?: string }
  | { type: 'recorded'; file: string }
  | { type: 'report'; page: string }
  /** `error` says why the command did not finish. */
  | { type: 'end'; exitCode: number; error?: string };
