import type Mocha from 'mocha';
import { fromPlainError } from '../report/plain-error';
import type { TestPlan } from '../test-plan';
import { type ReportedRun, runToEnd, silentReporter } from '../test-run';
import type { SerialisedSubject, MochaEvent } from './events';

const outcomes = ['pass', 'fail', 'pending'];

/** The events that are missing when their source has died: a failure of the running test, and each open suite's end. */
export function eventsAfterCrash(events: readonly MochaEvent[], file: string, message: string): MochaEvent[] {
  const open: SerialisedSubject[] = [];
  for (const { name, subject } of events) {
    if (name === 'suite' || name === 'test') open.push(subject);
    if (name === 'suite end' || name === 'test end' || name === 'retry') open.pop();
    // A test whose `beforeEach` has failed gets no `test end` event.
    if (name === 'fail' && subject.kind === 'hook' && open.at(-1)?.kind === 'test') open.pop();
  }
  const parent = open.findLast(({ kind }) => kind === 'suite')?.id;
  const between: SerialisedSubject = {
    id: -1,
    parent,
    kind: 'test',
    title: 'outside any test',
    facts: { file },
    slow: 0,
    currentRetry: 0,
  };
  const running = open.find(({ kind }) => kind === 'test') ?? between;
  const subject = { ...running, facts: { ...running.facts, state: 'failed', duration: 0 } };
  return [
    { name: 'fail', subject, error: { name: 'Error', message, stack: `Error: ${message}` } },
    { name: 'test end', subject },
    ...open.flatMap((suite) => (suite.kind === 'suite' ? { name: 'suite end', subject: suite } : [])).reverse(),
  ];
}

type RelayedRun = Pick<ReportedRun, 'plan' | 'evidence'>;

/** The `ReportBuilder`, or the `Listing` of `--list`. */
export interface RunnerListener {
  attach(runner: Mocha.Runner, plan: TestPlan): void;
}

export type Replayer = (event: MochaEvent) => void;

/** Replays the events of one source to the reporters, with real Mocha objects rebuilt from the events' data. */
function createReplayer(runner: Mocha.Runner, { plan, evidence }: RelayedRun): Replayer {
  const { Suite, Test, Hook } = plan.install.Mocha;
  const known = new Map<number | undefined, Mocha.Suite | Mocha.Runnable>([[undefined, runner.suite]]);
  const create = ({ kind, title }: SerialisedSubject, parent: Mocha.Suite): Mocha.Suite | Mocha.Runnable => {
    if (kind === 'suite') return Suite.create(parent, title);
    return Object.assign(new (kind === 'test' ? Test : Hook)(title, () => undefined), { parent, ctx: parent.ctx });
  };
  return ({ name, subject, error, evidence: collected }) => {
    const parent = known.get(subject.parent) as Mocha.Suite;
    const object = known.get(subject.id) ?? create(subject, parent);
    known.set(
      subject.id,
      Object.assign(object, subject.facts, { title: subject.title, _currentRetry: subject.currentRetry }),
    );
    object.slow(subject.slow);
    if (object instanceof Test && outcomes.includes(name) && !parent.tests.includes(object)) parent.tests.push(object);
    if (collected) evidence.set(object as Mocha.Runnable, collected);
    if (name === 'fail') runner.failures++;
    if (name === 'test end') runner.total++;
    runner.emit(name, object, error && fromPlainError(error));
  };
}

/**
 * Reports tests that run elsewhere to the configured reporter and to `listener`. `work` has to create one replayer for
 * each source of events, since ids are unique only within a source.
 */
export async function reportRelayed(
  run: RelayedRun,
  listener: RunnerListener,
  work: (newReplayer: () => Replayer) => Promise<void>,
): Promise<void> {
  let working!: Promise<void>;
  class RelayingRunner extends run.plan.install.Mocha.Runner {
    override run(done?: (failures: number) => void): this {
      const end = (): void => {
        this.emit('suite end', this.suite);
        this.emit('end');
        done?.(this.failures);
      };
      this.emit('start');
      this.emit('suite', this.suite);
      // Start in a microtask, so that the listener is attached first.
      working = Promise.resolve().then(() => work(() => createReplayer(this, run)));
      working.then(end, end);
      return this;
    }
  }
  const mocha = run.plan.newMocha(run.plan.options.list ? { reporter: silentReporter } : {});
  await runToEnd(Object.assign(mocha, { _runnerClass: RelayingRunner }), (runner) => listener.attach(runner, run.plan));
  await working;
}
