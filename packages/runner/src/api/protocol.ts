// The messages between a run and its harness in the extension host.
import type { Leniency } from '@extest-ui/page-objects/engine';
import type { ConsoleLine } from '@extest-ui/session';
import type Mocha from 'mocha';
import type { MochaEvent } from '../relay/events';
import type { PlainError } from '../report/plain-error';
import type { Declaration } from '../selection/declarations';

/** The harness puts a function at `globalThis[Symbol.for(decisionsKey)]`, which takes the answer to `declared`. */
export const decisionsKey = 'extest.decisions';

/** The names of the evaluated scripts, as they appear in a stack. */
export const scriptNames = { tests: 'extest-tests.js', mocha: 'extest-mocha.js', harness: 'extest-harness.js' };

export interface Job {
  /** The script that `bundleTests` has made. */
  bundle: string;
  /** Absent for a module that runs tests by itself. */
  mocha?: { options: Mocha.MochaOptions; browserBuild?: string };
  strict: boolean;
  /** The global object has the extension's own `require` under `Symbol.for` of this key. */
  requireKey: string;
  /** In Node.js, a path within the extension. The harness passes it to `createRequire`, and uses that `require`. */
  requireFrom?: string;
  /** In Node.js, the extension's entry point. */
  main?: string;
}

export type Loader = [file: string, load: () => Promise<Record<string, unknown>>];

/** What the bundle fills in when it is run. */
export interface BundleContents {
  format: (...values: unknown[]) => string;
  /** Only in Node.js. A web worker evaluates Mocha's browser build. */
  Mocha?: typeof Mocha;
  /** The config's `require` modules. */
  plugins: Loader[];
  files: Loader[];
}

export type Notice =
  | { event: MochaEvent }
  /** The files have been loaded. The harness waits to be told which of these to run. */
  | { declared: Declaration[] }
  | { output: Pick<ConsoleLine, 'level' | 'text'> }
  | { leniency: Leniency; test?: { title: string; file?: string } }
  /** An activity begins, with a timeout of `limit` ms. 0 means no timeout. */
  | { limit: number; activity: string };

export type Notify = (notice: Notice) => void;

/** A failure outside any test, which has kept some or all of the tests from running. */
export interface HarnessFailure {
  problem: string;
  error: PlainError;
}
