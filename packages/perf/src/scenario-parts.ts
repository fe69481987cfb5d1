import { TestScope, raceTimeout } from '@extest-ui/page-objects/engine';
import type { Session } from '@extest-ui/session';
import { messageOf } from '@extest-ui/setup';
import type { Scenario } from './scenario';

const tooLate = Symbol('too late');
const screenshotTimeout = 10_000;

/** Runs one part of a scenario. When its time is up, its page objects stop, so that it does not go on in the next editor. */
export async function runScenarioPart(part: string, work: () => unknown, timeout: number): Promise<void> {
  const scope = new TestScope();
  let fail: (error: Error) => void = () => undefined;
  // As under Mocha, an error that nothing catches fails what is running. An assertion in a mock model's script is one.
  const running = new Promise((resolve, reject) => {
    fail = (error): void => {
      scope.cancel();
      reject(error);
    };
    process.on('uncaughtException', fail);
    scope.run(() => Promise.resolve().then(work)).then(resolve, reject);
  });
  const outcome = await raceTimeout(timeout || Infinity, running, tooLate).finally(() =>
    process.off('uncaughtException', fail),
  );
  if (outcome !== tooLate) return;
  scope.cancel();
  throw new Error(`${part}() has not ended after ${timeout / 1000} s. --timeout sets that limit.`);
}

/** Has `work` done between the scenario's `setup` and `teardown`. Resolves to its result, or to what has gone wrong. */
export async function withScenario<T>(
  scenario: Scenario,
  session: Session,
  timeout: number,
  work: () => Promise<T>,
): Promise<T | { error: string }> {
  const tearDown = (): Promise<void> => runScenarioPart('teardown', () => scenario.teardown?.(), timeout);
  try {
    await runScenarioPart('setup', () => scenario.setup?.(), timeout);
    const result = await work();
    return await tearDown().then(
      () => result,
      (error: unknown) => ({ error: messageOf(error) }),
    );
  } catch (error) {
    const screenshot = await raceTimeout(
      screenshotTimeout,
      session.saveScreenshot(scenario.name).catch(() => ''),
      '',
    );
    await tearDown().catch(() => undefined);
    const frames = ((error as Error | undefined)?.stack ?? '')
      .split('\n')
      .filter((line) => /^\s+at /.test(line) && !/node:internal|node_modules/.test(line) && !line.includes(__dirname));
    return {
      error: [messageOf(session.loss ?? error), ...frames.slice(0, 3), screenshot && `Screenshot: ${screenshot}`]
        .filter(Boolean)
        .join('\n'),
    };
  }
}
