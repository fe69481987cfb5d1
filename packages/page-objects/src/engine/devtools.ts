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
 * Runs DevTools commands through the WebDriver session, so that they stay in order with its other commands. If the
 * driver, or a grid in between, does not support them, `fallback` does the work in plain WebDriver.
 */
async function withDevTools<T>(work: (driver: ChromiumDriver) => Promise<T>, fallback: () => Promise<T>): Promise<T> {
  const driver: WebDriver & Partial<ChromiumDriver> = currentWindow().engineDriver;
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

/**
 * JavaScript source that calls `fn` with `args`. The arguments must be JSON, and `fn` can use nothing outside itself.
 */
export function sourceOfCall<Args extends unknown[]>(fn: (...args: Args) => unknown, args: Args): string {
  return `(${fn.toString()})(...${JSON.stringify(args)})`;
}

/**
 * Evaluates `expression` in the top frame of the page that `send` sends DevTools commands to. The value must be JSON.
 */
export async function evaluateThrough<T>(
  send: (method: string, parameters: object) => Promise<unknown>,
  expression: string,
): Promise<T> {
  const parameters = { expression, awaitPromise: true, returnByValue: true };
  const evaluation = (await send('Runtime.evaluate', parameters)) as Evaluation | null;
  if (!evaluation) throw new seleniumErrors.NoSuchWindowError('The window has closed before it answered.');
  const { result, exceptionDetails: thrown } = evaluation;
  if (thrown) throw new seleniumErrors.JavascriptError(thrown.exception?.description?.split('\n')[0] ?? thrown.text);
  return result.value as T;
}

/** Evaluates in the top frame, whichever frame the driver is in. It takes a third of the time of `executeScript`. */
export function evaluateInTopFrame<T>(expression: string, fallback: () => Promise<T>): Promise<T> {
  return withDevTools(
    (driver) => evaluateThrough<T>(driver.sendAndGetDevToolsCommand.bind(driver), expression),
    fallback,
  );
}

/** A screenshot in Base64, for when many are needed: a JPEG where the driver has DevTools, and otherwise a PNG. */
export function takeQuickScreenshot(): Promise<string> {
  const parameters = { format: 'jpeg', quality: 60, optimizeForSpeed: true };
  return withDevTools(
    async (driver) =>
      ((await driver.sendAndGetDevToolsCommand('Page.captureScreenshot', parameters)) as { data: string }).data,
    () => currentWindow().engineDriver.takeScreenshot(),
  );
}
