// Finds the unhandled rejections of API tests, among those of VS Code and of extensions in the same extension host.
import type Mocha from 'mocha';
import { framesOf, type Rejection, UnawaitedFailures } from '../../unawaited';
import { scriptNames } from '../protocol';
import { beforeNextRun } from './earlier-runs';

type Require = (request: string) => unknown;
type Origin = Mocha.Runnable | undefined;

interface Creation {
  stack?: string;
  origin: Origin;
}

/**
 * Whether a stack is that of a call made by a test. It is not if the test appears only in an `async` frame, awaiting
 * the result, or if VS Code has called an extension on the test's behalf.
 * @param scripts the names of the tests' scripts, as they appear in a stack
 */
function isCalledByTest(stack: string | undefined, scripts: readonly string[]): boolean {
  const frames = framesOf(stack).split('\n');
  const testFrame = frames.findIndex(
    (frame) => scripts.some((script) => frame.includes(`${script}:`)) && !/^\s+at async /.test(frame),
  );
  const called = frames
    .slice(0, testFrame)
    .filter((frame) => !frame.includes(scriptNames.harness) && !/node:|<anonymous>\)$/.test(frame));
  const isEditorFrame = called.map((frame) => /extensionHost(Process|Worker)/.test(frame));
  return (
    testFrame >= 0 && (!isEditorFrame.includes(false) || isEditorFrame.lastIndexOf(true) < isEditorFrame.indexOf(false))
  );
}

/**
 * Whether a stack is that of VS Code's timer, which adds a handler to each unhandled rejection after a second, to log
 * it. Because of that handler, Node's `rejectionHandled` event does not show that the test has handled a promise.
 */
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

  /** Records the stack at each promise's creation, since an error from the window has no frame of the test's. */
  #listenInNode(testFiles: readonly string[]): void {
    // A CommonJS file is not bundled, so stacks show its real path.
    const realPathOf = (file: string): string => {
      try {
        return (this.load as NodeJS.Require).resolve(file);
      } catch {
        return file; // Only the bundler could find it, as with a TypeScript module that is named without its ending.
      }
    };
    const scripts = [scriptNames.tests, ...testFiles.map(realPathOf)];
    const creations = new WeakMap<object, Creation>();
    const { promiseHooks } = this.load('v8') as typeof import('node:v8');
    const stopHook = promiseHooks.onInit((promise: object, parent?: object) => {
      // A chained promise inherits its parent's stack. Most promises are chained, and a stack for each would be slow.
      const creation = parent ? creations.get(parent) : { origin: this.running };
      if (creation && !parent) Error.captureStackTrace(creation);
      if (creation) creations.set(promise, creation);
      if (parent && this.#failures.has(parent) && !isLoggedByEditor(new Error().stack)) this.#failures.remove(parent);
    });
    const onRejection: NodeJS.UnhandledRejectionListener = (reason, promise) => {
      const { stack, origin = this.running } = creations.get(promise) ?? {};
      const own = [stack, (reason as Error | undefined)?.stack].find((each) => isCalledByTest(each, scripts));
      if (own) this.#failures.add(promise, { reason, stack: framesOf(own), origin });
    };
    process.on('unhandledRejection', onRejection);
    beforeNextRun(stopHook as () => void);
    beforeNextRun(() => process.off('unhandledRejection', onRejection));
  }

  /**
   * A web worker cannot tell who created a promise. So every rejection counts, except errors from an extension's own
   * code and VS Code's cancellations.
   */
  #listenInWorker(): void {
    type Listener = (event: { promise: object; reason: unknown }) => void;
    const listening = new AbortController();
    beforeNextRun(() => listening.abort());
    // VS Code has replaced the worker's `addEventListener` with a function that does nothing.
    const listen = (name: string, listener: Listener): void =>
      EventTarget.prototype.addEventListener.call(globalThis, name, listener as () => void, {
        signal: listening.signal,
      });
    listen('rejectionhandled', ({ promise }) => this.#failures.remove(promise));
    listen('unhandledrejection', ({ promise, reason }) => {
      const { name, stack = '' } = Object(reason) as Partial<Error>;
      const isForeign =
        (name === 'Canceled' || stack.includes('#vscode-extension')) && !isCalledByTest(stack, [scriptNames.tests]);
      if (!isForeign) this.#failures.add(promise, { reason, stack: framesOf(stack), origin: this.running });
    });
  }

  /** Lets pending requests to the window finish, then takes the rejections so far, of one test or else of all. */
  async collect(only?: Origin): Promise<Rejection<Origin>[]> {
    const { commands } = this.load('vscode') as typeof import('vscode');
    // A request may have to activate an extension first, and a rejection is reported only in a later task.
    for (let trips = 0; trips < 3; trips++) await commands.executeCommand('noop');
    return this.#failures.take(only);
  }
}
