// The harness for API tests. The build bundles it, and it runs in the extension host: in Node.js, or in a web worker.
import type { Contents, Job, Notify, Trouble } from '../protocol';
import { asLeniency } from '../../unawaited';
import { CommandErrors, type Commands } from './command-errors';
import { forwardConsole } from './console';
import { clearUpAfterLastRun, forgetTestModulesLater, oncePerHost } from './earlier-runs';
import { runMochaFiles } from './mocha-files';
import { Rejections } from './rejections';
import { runModule } from './run-module';
import { Steps, StepFailure } from './step';

type Require = (request: string) => unknown;
type Bundle = (require: Require, contents: Partial<Contents>, process: object, global: object) => Promise<void>;

/** As much as `assert`, `util` and libraries that expect a bundler ask for. */
const browserProcess = {
  browser: true,
  env: {},
  argv: [],
  versions: {},
  cwd: (): string => '/',
  emitWarning: (warning: unknown): void => console.warn(warning),
  nextTick: (callback: (...args: unknown[]) => void, ...args: unknown[]): void =>
    queueMicrotask(() => callback(...args)),
};

export async function run(job: Job, tell: Notify): Promise<Trouble | undefined> {
  const { bundle, mocha, requireKey, requireFrom, strict } = job;
  const given = Reflect.get(globalThis, Symbol.for(requireKey)) as Require;
  const load = requireFrom
    ? (given('module') as { createRequire(file: string): Require }).createRequire(requireFrom)
    : given;
  clearUpAfterLastRun();
  if (requireFrom) forgetTestModulesLater(load as NodeJS.Require, job.main);
  const { commands } = load('vscode') as { commands: Commands };
  const commandErrors = oncePerHost('commandErrors', () => new CommandErrors(commands));
  const notify: Notify = (notice) =>
    tell(
      'event' in notice && notice.event.error
        ? { event: { ...notice.event, error: commandErrors.restore(notice.event.error) } }
        : notice,
    );
  const contents = {} as Contents;
  const steps = new Steps(notify);
  try {
    await steps.run('Loading the tests', () =>
      ((0, eval)(bundle) as Bundle)(load, contents, requireFrom ? process : browserProcess, globalThis),
    );
    forwardConsole(contents.format, notify);
    const rejections = new Rejections(
      load,
      requireFrom !== undefined,
      contents.files.map(([file]) => file),
    );
    await (mocha
      ? runMochaFiles(contents, mocha, { steps, notify, rejections, strict })
      : runModule(contents, steps, notify));
    for (const rejection of await steps.run('Looking for failed promises', () => rejections.collect())) {
      const { origin } = rejection;
      notify({ leniency: asLeniency(rejection), test: origin && { title: origin.fullTitle(), file: origin.file } });
    }
    return undefined;
  } catch (error) {
    if (error instanceof StepFailure) return error.trouble;
    throw error;
  }
}
