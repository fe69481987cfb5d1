// Mocha's events as plain data, for tests whose reporters are in another process. This also runs in a web worker.
import type Mocha from 'mocha';
import type { Evidence } from '../evidence';
import { type PlainError, toPlainError } from '../report/plain-error';
import { type Place, placeOf } from '../selection/declarations';

/** A suite, test or hook, with what reporters read from it. */
export interface SerialisedSubject {
  id: number;
  /** Absent for a child of the root suite. */
  parent?: number;
  kind: 'suite' | 'test' | 'hook';
  title: string;
  /** Properties that are copied unchanged to the Mocha object that the receiver rebuilds. */
  facts: {
    file?: string;
    pending?: boolean;
    state?: string;
    duration?: number;
    body?: string;
    context?: unknown;
    declaredAt?: Place;
  };
  slow: number;
  currentRetry: number;
}

export interface MochaEvent {
  name: string;
  subject: SerialisedSubject;
  error?: PlainError;
  evidence?: Evidence;
}

type Subject = Mocha.Suite | Mocha.Test | Mocha.Hook;

const eventNames = ['suite', 'suite end', 'test', 'test end', 'hook', 'hook end', 'pass', 'fail', 'pending', 'retry'];

function createSerialiser(): (subject: Subject) => SerialisedSubject {
  const ids = new Map<Subject, number>();
  const idOf = (subject: Subject): number => ids.get(subject) ?? ids.set(subject, ids.size).size - 1;
  return (subject) => {
    const { title, parent, file, pending, state, duration, body, context } = subject as Mocha.Test & {
      context?: unknown;
    };
    const isSuite = 'suites' in subject;
    return {
      id: idOf(subject),
      parent: parent && !parent.root ? idOf(parent) : undefined,
      kind: isSuite ? 'suite' : subject.type === 'hook' ? 'hook' : 'test',
      title,
      facts: { file, pending, state, duration, body, context, declaredAt: placeOf(subject) },
      slow: subject.slow(),
      currentRetry: isSuite ? 0 : (subject as unknown as { currentRetry(): number }).currentRetry(),
    };
  };
}

/** Serialises a runner's events. The root suite's are left out, since the receiver has a root suite of its own. */
export function forwardEvents(
  runner: Mocha.Runner,
  mocha: typeof Mocha,
  send: (event: MochaEvent, subject: Subject) => void,
): void {
  const serialise = createSerialiser();
  for (const name of eventNames) {
    runner.on(name, (subject: Subject, error?: Error) => {
      if (!(subject as Mocha.Suite).root)
        send({ name, subject: serialise(subject), error: error && toPlainError(error, mocha) }, subject);
    });
  }
}
