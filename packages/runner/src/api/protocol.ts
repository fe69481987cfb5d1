// What a run and its harness in the extension host say to each other.
import type { Leniency } from '@extest-ui/page-objects/engine';
import type { ConsoleLine } from '@extest-ui/session';
import type Mocha from 'mocha';
import type { MochaEvent } from '../relay/events';
import type { PlainError } from '../report/plain-error';
import type { Declaration } from '../selection/declarations';

/** Under `Symbol.for` of this, the global object has the function that takes the answer to `declared`. */
export const decisionsKey = 'extest.decisions';

/** The names that scripts go by in a stack. */
export const scriptNames = { tests: 'extest-tests.js', mocha: 'extest-mocha.js', harness: 'extest-harness.js' };

export interface Job {
  /** The script that `bundleTests` has made. */
  bundle: string;
  /** Absent for a module that runs tests by itself. */
  mocha?: { options: Mocha.MochaOptions; browserBuild?: string };
  strict: boolean;
  /** Where the global object has a `require` that belongs to the extension. */
  requireKey: string;
  /** In Node.js, a path within the extension, which makes a better one. */
  requireFrom?: string;
  /** In Node.js, the extension's entry point. */
  main?: string;
}

export type Loader = [file: string, load: () => Promise<Record<string, unknown>>];

/** What the bundle fills in when it is run. */
export interface Contents {
  format: (...values: unknown[]) => string;
  /** In Node.js. */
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
  /** What begins now may take this many ms. With 0 there is no limit. */
  | { limit: number; activity: string };

export type Notify = (notice: Notice) => void;

/** Why no test could run, or not all. */
export interface Trouble {
  problem: string;
  error: PlainError;
}
