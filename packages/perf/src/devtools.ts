import { evaluateThrough, sourceOfCall } from '@extest-ui/page-objects/capture';
import { asStep, currentDeadline } from '@extest-ui/page-objects/engine';
import type { Session } from '@extest-ui/session';
import type { Driver } from 'selenium-webdriver/chrome';

export type AskDevTools = <T>(method: string) => Promise<T>;

const allowances = { command: 60_000, snapshot: 600_000 };

/** The page is silent while its garbage is collected or its heap written out, which a test's deadline would take for a hang. */
function allowing<T>(allowance: number, { window }: Session, work: (driver: Driver) => Promise<unknown>): Promise<T> {
  return asStep(() => currentDeadline().untimed(allowance, () => work(window.engineDriver as Driver) as Promise<T>));
}

export function askDevTools<T>(session: Session, method: string, parameters: object = {}): Promise<T> {
  return allowing(allowances.command, session, (driver) => driver.sendAndGetDevToolsCommand(method, parameters));
}

/** Older drivers give it parsed. */
export function takeHeapSnapshot(session: Session): Promise<string | Record<string, unknown>> {
  // ChromeDriver takes this for a command, not a script.
  return allowing(allowances.snapshot, session, (driver) => driver.executeScript(':takeHeapSnapshot'));
}

/** Runs a function in the workbench's page, whichever frame the driver is in. It is sent as source. */
export function inWindow<Args extends unknown[], Result>(
  session: Session,
  fn: (...args: Args) => Result | Promise<Result>,
  ...args: Args
): Promise<Result> {
  // The name marks the layouts that it forces as ours.
  const expression = `${sourceOfCall(fn, args)}\n//# sourceURL=extest-ui-probe`;
  return evaluateThrough((method, parameters) => askDevTools(session, method, parameters), expression);
}
