// `--list` uses Mocha's own dry run, so that `--grep`, `.only` and `.skip` apply just as they do in a real run.
import path from 'node:path';
import { NoEditorError } from '@extest-ui/page-objects/engine';
import { SetupError } from '@extest-ui/setup';
import type Mocha from 'mocha';
import { logEvent } from './events/event-log';
import { identityOf } from './events/identity';
import type { TestIdentity } from './events/protocol';
import { forgetUsersModules } from './module-loading';
import type { TestOptions } from './options';
import { nameOf } from './report/results';
import type { TestPlan } from './test-plan';
import { noTestError, runMocha, silentReporter } from './test-run';

/** Prints tests, one to a line, each beginning with the `file:line` that runs it. */
export class Listing {
  #count = 0;

  constructor(private readonly options: Pick<TestOptions, 'eventsFile'>) {}

  add(test: TestIdentity, isSkipped: boolean): void {
    const { declaredAt, file } = test;
    const place = `${path.relative('.', declaredAt?.file ?? file)}${declaredAt ? `:${declaredAt.line}` : ''}`;
    process.stdout.write(`${place} ${nameOf(test)}${isSkipped ? ' (skipped)' : ''}\n`);
    logEvent(this.options.eventsFile, { type: 'test-listed', test, isSkipped });
    this.#count++;
  }

  /** Lists the tests of a dry run. */
  attach(runner: Mocha.Runner, { options }: TestPlan): void {
    runner
      .on('pass', (test) => this.add(identityOf(test, options), false))
      .on('pending', (test) => this.add(identityOf(test, options), true));
  }

  /** Returns the exit code. */
  finish(): number {
    if (this.#count === 0) throw noTestError();
    process.stderr.write(`${this.#count} ${this.#count === 1 ? 'test' : 'tests'}\n`);
    return 0;
  }
}

/** Loads the files in this process. Resolves to the exit code. */
export async function listTests(plan: TestPlan): Promise<number> {
  const listing = new Listing(plan.options);
  const mocha = plan.newMocha({ dryRun: true, reporter: silentReporter });
  await plan.load(mocha, plan.files);
  await runMocha(mocha, (runner) => listing.attach(runner, plan));
  return listing.finish();
}

/** Lists the tests with no editor running. Resolves to undefined if a file needs the editor while it is loaded. */
export async function listWithoutEditor(plan: TestPlan): Promise<number | undefined> {
  try {
    return await listTests(plan);
  } catch (error) {
    if (!(error instanceof SetupError && error.cause instanceof NoEditorError)) throw error;
    forgetUsersModules();
    return undefined;
  }
}
