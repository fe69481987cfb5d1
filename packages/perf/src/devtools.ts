import type { Session } from '@extest-ui/session';
import type { Driver } from 'selenium-webdriver/chrome';

export function askDevTools<T>({ driver }: Session, method: string, parameters: object = {}): Promise<T> {
  return (driver as Driver).sendAndGetDevToolsCommand(method, parameters) as Promise<unknown> as Promise<T>;
}

/** Runs a function in the workbench's page, whichever frame the driver is in. It is sent as source. */
export async function inWindow<Args extends unknown[], Result>(
  session: Session,
  fn: (...args: Args) => Result | Promise<Result>,
  ...args: Args
): Promise<Result> {
  // The name marks the layouts that it forces as ours.
  const expression = `(${fn.toString()})(...${JSON.stringify(args)})\n//# sourceURL=extest-ui-probe`;
  type Answer = { result: { value: Result }; exceptionDetails?: { exception?: { description?: string } } };
  const { result, exceptionDetails } = await askDevTools<Answer>(session, 'Runtime.evaluate', {
    expression,
    awaitPromise: true,
    returnByValue: true,
  });
  if (exceptionDetails) throw new Error(exceptionDetails.exception?.description);
  return result.value;
}
