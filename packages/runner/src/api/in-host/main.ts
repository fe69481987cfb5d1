// The harness for API tests. The build bundles it, and it runs in the extension host: in Node.js, or in a web worker.
import type { BundleContents, Job, Notify, HarnessFailure } from '../protocol';
import { asLeniency } from '../../unawaited';
import { CommandErrors, type Commands } from './command-errors';
import { forwardConsole } from './console';
import { cleanUpPreviousRun, forgetTestModulesLater, oncePerHost } from './earlier-runs';
import { runMochaFiles } from './mocha-files';
import { Rejections } from './rejections';
import { runModule } from './run-module';
import { ActivityRunner, HarnessError } from './activity-runner';

type Require = (request: string) => unknown;
type Bundle = (require: Require, contents: Partial<BundleContents>, process: object, global: object) => Promise<void>;

/** A stub of `process` for a web worker, with what `assert`, `util` and libraries that expect a bundler need. */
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

export async function run(job: Job, send: Notify): Promise<HarnessFailure | undefined> {
  const { bundle, mocha, requireKey, requireFrom, strict } = job;
  const given = Reflect.get(globalThis, Symbol.for(requireKey)) as Require;
  const load = requireFrom
    ? (given('module') as { createRequire(file: string): Require }).createRequire(requireFrom)
    : given;
  cleanUpPreviousRun();
  if (requireFrom) forgetTestModulesLater(load as NodeJS.Require, job.main);
  const { commands } = load('vscode') as { commands: Commands };
  const commandErrors = oncePerHost('commandErrors', () => new CommandErrors(commands));
  const notify: Notify = (notice) =>
    send(
      'event' in notice && notice.event.error
        ? { event: { ...notice.event, error: commandErrors.restore(notice.event.error) } }
        : notice,
    );
  const contents = {} as BundleContents;
  const activities = new ActivityRunner(notify);
  try {
    await activities.run('Loading the tests', () =>
      ((0, eval)(bundle) as Bundle)(load, contents, requireFrom ? process : browserProcess, globalThis),
    );
    forwardConsole(contents.format, notify);
    const rejections = new Rejections(
      load,
      requireFrom !== undefined,
      contents.files.map(([file]) => file),
    );
    await (mocha
      ? runMochaFiles(contents, mocha, { activities, notify, rejections, strict })
      : runModule(contents, activities, notify));
    for (const rejection of await activities.run('Looking for failed promises', () => rejections.collect())) {
      const { origin } = rejection;
      notify({ leniency: asLeniency(rejection), test: origin && { title: origin.fullTitle(), file: origin.file } });
    }
    return undefined;
  } catch (error) {
    if (error instanceof HarnessError) return error.failure;
    throw error;
  }
}
