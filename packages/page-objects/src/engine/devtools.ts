import { error as seleniumErrors, type WebDriver } from 'selenium-webdriver';
import { currentWindow } from './window';

interface ChromiumDriver {
  sendDevToolsCommand(method: string, parameters: object): Promise<void>;
  sendAndGetDevToolsCommand(method: string, parameters: object): Promise<unknown>;
}

interface Evaluation {
  result: { value?: unknown };
  exceptionDetails?: { text: string; exception?: { description?: string } };
}

const withoutDevTools = new WeakSet<WebDriver>();

/**
 * DevTools commands go through the WebDriver session, so that they keep their place in its order.
 * Where the driver or a grid in between has no such thing, `fallback` does the same in plain WebDriver.
 */
async function withDevTools<T>(work: (driver: ChromiumDriver) => Promise<T>, fallback: () => Promise<T>): Promise<T> {
  const driver: WebDriver & Partial<ChromiumDriver> = currentWindow().driver;
  if (!driver.sendDevToolsCommand || withoutDevTools.has(driver)) return fallback();
  try {
    return await work(driver as ChromiumDriver);
  } catch (error) {
    const { UnknownCommandError, UnknownMethodError, UnsupportedOperationError } = seleniumErrors;
    if (![UnknownCommandError, UnknownMethodError, UnsupportedOperationError].some((type) => error instanceof type))
      throw error;
    withoutDevTools.add(driver);
    return fallback();
  }
}

export function viaDevTools(
  commands: readonly [method: string, parameters: object][],
  fallback: () => Promise<void>,
): Promise<void> {
  return withDevTools(async (driver) => {
    for (const [method, parameters] of commands) await driver.sendDevToolsCommand(method, parameters);
  }, fallback);
}

/** In a third of the time of `executeScript`, and whichever frame the driver is in. The value has to be JSON. */
export function evaluateInTopFrame<T>(expression: string, fallback: () => Promise<T>): Promise<T> {
  return withDevTools(async (driver) => {
    const parameters = { expression, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails: thrown } = (await driver.sendAndGetDevToolsCommand(
      'Runtime.evaluate',
      parameters,
    )) as Evaluation;
    if (thrown) throw new seleniumErrors.JavascriptError(thrown.exception?.description?.split('\n')[0] ?? thrown.text);
    return result.value as T;
  }, fallback);
}
