import { TestScope, raceTimeout } from '@extest-ui/page-objects/engine';
import type { Session } from '@extest-ui/session';
import { messageOf } from '@extest-ui/setup';
import type { Scenario } from './scenario';

const timedOut = Symbol('too late');
const screenshotTimeout = 10_000;

/**
 * Runs a scenario's `setup`, `run` or `teardown`. At the timeout its page-object calls are cancelled, so that it does
 * not go on in the next editor.
 */
export async function runScenarioPart(part: string, work: () => unknown, timeout: number): Promise<void> {
  const scope = new TestScope();
  let fail: (error: Error) => void = () => undefined;
  // As under Mocha, an uncaught error, such as a failed assertion in a mock model's script, fails what is running.
  const running = new Promise((resolve, reject) => {
    fail = (error): void => {
      scope.cancel();
      reject(error);
    };
    process.on('uncaughtException', fail);
    scope.run(() => Promise.resolve().then(work)).then(resolve, reject);
  });
  const outcome = await raceTimeout(timeout || Infinity, running, timedOut).finally(() =>
    process.off('uncaughtException', fail),
  );
  if (outcome !== timedOut) return;
  scope.cancel();
  throw new Error(`${part}() has not ended after ${timeout / 1000} s. --timeout sets that limit.`);
}

/** Runs `work` between the scenario's `setup` and `teardown`. Resolves to its result, or to an error message. */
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
