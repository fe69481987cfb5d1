import { evaluateThrough, sourceOfCall } from '@extest-ui/page-objects/capture';
import { asStep, currentDeadline } from '@extest-ui/page-objects/engine';
import type { Session } from '@extest-ui/session';
import type { Driver } from 'selenium-webdriver/chrome';

export type SendCommand = <T>(method: string) => Promise<T>;

const timeouts = { command: 60_000, snapshot: 600_000 };

/**
 * Runs DevTools work under its own timeout. The page does not respond during a garbage collection or a heap snapshot,
 * which a call's usual deadline would take for a hang.
 */
function withOwnTimeout<T>(
  timeout: number,
  { window }: Session,
  work: (driver: Driver) => Promise<unknown>,
): Promise<T> {
  return asStep(() => currentDeadline().untimed(timeout, () => work(window.engineDriver as Driver) as Promise<T>));
}

export function sendDevToolsCommand<T>(session: Session, method: string, parameters: object = {}): Promise<T> {
  return withOwnTimeout(timeouts.command, session, (driver) => driver.sendAndGetDevToolsCommand(method, parameters));
}

/** Takes a heap snapshot of the workbench's page. It is JSON text, or from older drivers a parsed object. */
export function takeHeapSnapshot(session: Session): Promise<string | Record<string, unknown>> {
  // ChromeDriver takes this for a command, not a script.
  return withOwnTimeout(timeouts.snapshot, session, (driver) => driver.executeScript(':takeHeapSnapshot'));
}

/** Runs a function in the workbench's page, whichever frame the driver is in. It is sent as source. */
export function inWindow<Args extends unknown[], Result>(
  session: Session,
  fn: (...args: Args) => Result | Promise<Result>,
  ...args: Args
): Promise<Result> {
  // `countForcedReflows` recognises this script name, and does not count the layouts that the script forces.
  const expression = `${sourceOfCall(fn, args)}\n//# sourceURL=extest-ui-probe`;
  return evaluateThrough((method, parameters) => sendDevToolsCommand(session, method, parameters), expression);
}
