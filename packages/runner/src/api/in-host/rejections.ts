// Promises of API tests that fail with nobody awaiting them. The extension host has those of VS Code and of extensions too.
import type Mocha from 'mocha';
import { framesOf, type Rejection, UnawaitedFailures } from '../../unawaited';
import { scriptNames } from '../protocol';
import { beforeNextRun } from './earlier-runs';

type Require = (request: string) => unknown;
type Origin = Mocha.Runnable | undefined;

interface Birth {
  stack?: string;
  origin: Origin;
}

/**
 * Whether a test has made that call. It has not if it only waits further up, or if VS Code has called an extension for it.
 * @param scripts the names that the tests go by in a stack
 */
function isOfTests(stack: string | undefined, scripts: readonly string[]): boolean {
  const frames = framesOf(stack).split('\n');
  const ofTests = frames.findIndex(
    (frame) => scripts.some((script) => frame.includes(`${script}:`)) && !/^\s+at async /.test(frame),
  );
  const called = frames
    .slice(0, ofTests)
    .filter((frame) => !frame.includes(scriptNames.harness) && !/node:|<anonymous>\)$/.test(frame));
  const isOfEditor = called.map((frame) => /extensionHost(Process|Worker)/.test(frame));
  return ofTests >= 0 && (!isOfEditor.includes(false) || isOfEditor.lastIndexOf(true) < isOfEditor.indexOf(false));
}

/** After a second, VS Code handles every failed promise to log it. So Node's `rejectionHandled` says nothing of the test. */
function isLoggedByEditor(stack: string = ''): boolean {
  return /extensionHostProcess.*\n\s+at listOnTimeout/.test(stack);
}

export class Rejections {
  /** The test or hook that is running. */
  running: Origin;
  readonly #failures = new UnawaitedFailures<Origin>();

  /** @param isNode false in a web worker */
  constructor(
    private readonly load: Require,
    isNode: boolean,
    testFiles: readonly string[],
  ) {
    if (isNode) this.#listenInNode(testFiles);
    else this.#listenInWorker();
  }

  /** An error that the window sends back has no frame of the test's, so it takes the stack of the promise's making. */
  #listenInNode(testFiles: readonly string[]): void {
    // A CommonJS file is not bundled, and goes by its real path.
    const realPathOf = (file: string): string => {
      try {
        return (this.load as NodeJS.Require).resolve(file);
      } catch {
        return file; // Only the bundler could find it, as with a TypeScript module that is named without its ending.
      }
    };
    const scripts = [scriptNames.tests, ...testFiles.map(realPathOf)];
    const births = new WeakMap<object, Birth>();
    const { promiseHooks } = this.load('v8') as typeof import('node:v8');
    const stopHook = promiseHooks.onInit((promise: object, parent?: object) => {
      // Most promises only continue another, and taking a stack for each of those would be slow.
      const birth = parent ? births.get(parent) : { origin: this.running };
      if (birth && !parent) Error.captureStackTrace(birth);
      if (birth) births.set(promise, birth);
      if (parent && this.#failures.has(parent) && !isLoggedByEditor(new Error().stack)) this.#failures.remove(parent);
    });
    const onRejection: NodeJS.UnhandledRejectionListener = (reason, promise) => {
      const { stack, origin = this.running } = births.get(promise) ?? {};
      const own = [stack, (reason as Error | undefined)?.stack].find((each) => isOfTests(each, scripts));
      if (own) this.#failures.add(promise, { reason, stack: framesOf(own), origin });
    };
    process.on('unhandledRejection', onRejection);
    beforeNextRun(stopHook as () => void);
    beforeNextRun(() => process.off('unhandledRejection', onRejection));
  }

  /** A worker cannot tell who has made a promise. So all count but those that an extension's own code has rejected, or VS Code has cancelled. */
  #listenInWorker(): void {
    type Listener = (event: { promise: object; reason: unknown }) => void;
    const listening = new AbortController();
    beforeNextRun(() => listening.abort());
    // VS Code has replaced the worker's own method with one that does nothing.
    const listen = (name: string, listener: Listener): void =>
      EventTarget.prototype.addEventListener.call(globalThis, name, listener as () => void, {
        signal: listening.signal,
      });
    listen('rejectionhandled', ({ promise }) => this.#failures.remove(promise));
    listen('unhandledrejection', ({ promise, reason }) => {
      const { name, stack = '' } = Object(reason) as Partial<Error>;
      const isForeign =
        (name === 'Canceled' || stack.includes('#vscode-extension')) && !isOfTests(stack, [scriptNames.tests]);
      if (!isForeign) this.#failures.add(promise, { reason, stack: framesOf(stack), origin: this.running });
    });
  }

  /** Gives the failures so far, of one test or else of all, once the window has answered what it was asked. */
  async collect(only?: Origin): Promise<Rejection<Origin>[]> {
    const { commands } = this.load('vscode') as typeof import('vscode');
    // A request may have to activate an extension first, and a rejection is reported only in a later task.
    for (let trips = 0; trips < 3; trips++) await commands.executeCommand('noop');
    return this.#failures.take(only);
  }
}
