import type Mocha from 'mocha';
import type { Evidence } from '../evidence';
import { fromPlainError } from '../report/errors';
import type { Described, MochaEvent } from './protocol';

const outcomes = ['pass', 'fail', 'pending'];

/** What a file's events lack when its worker has died: a failure for what was running, and the end of each open suite. */
export function endingAfterDeath(events: readonly MochaEvent[], file: string, message: string): MochaEvent[] {
  const open: Described[] = [];
  for (const { name, subject } of events) {
    if (name === 'suite' || name === 'test') open.push(subject);
    if (name === 'suite end' || name === 'test end' || name === 'retry') open.pop();
    // A test whose `beforeEach` has failed gets no end.
    if (name === 'fail' && subject.kind === 'hook' && open.at(-1)?.kind === 'test') open.pop();
  }
  const parent = open.findLast(({ kind }) => kind === 'suite')?.id;
  const between: Described = {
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

/** Plays the events of one file to the reporters, with real Mocha objects that stand in for the worker's. */
export function replay(
  events: readonly MochaEvent[],
  {
    Mocha: { Suite, Test, Hook },
    runner,
    evidence,
  }: { Mocha: typeof Mocha; runner: Mocha.Runner; evidence: WeakMap<Mocha.Runnable, Evidence> },
): void {
  const known = new Map<number | undefined, Mocha.Suite | Mocha.Runnable>([[undefined, runner.suite]]);
  const create = ({ kind, title }: Described, parent: Mocha.Suite): Mocha.Suite | Mocha.Runnable => {
    if (kind === 'suite') return Suite.create(parent, title);
    return Object.assign(new (kind === 'test' ? Test : Hook)(title, () => undefined), { parent, ctx: parent.ctx });
  };
  for (const { name, subject, error, evidence: collected } of events) {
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
  }
}
