import { error as seleniumErrors, type WebDriver } from 'selenium-webdriver';
import { currentWindow } from './window';

interface ChromiumDriver {
  sendDevToolsCommand?(method: string, parameters: object): Promise<void>;
}

const withoutDevTools = new WeakSet<WebDriver>();

/**
 * Sends DevTools commands through the WebDriver session, so that they keep their place in its order.
 * Where the driver or a grid in between has no such thing, `fallback` does the same in plain WebDriver.
 */
export async function viaDevTools(
  commands: readonly [method: string, parameters: object][],
  fallback: () => Promise<void>,
): Promise<void> {
  const driver: WebDriver & ChromiumDriver = currentWindow().driver;
  if (!driver.sendDevToolsCommand || withoutDevTools.has(driver)) return fallback();
  try {
    for (const [method, parameters] of commands) await driver.sendDevToolsCommand(method, parameters);
  } catch (error) {
    const { UnknownCommandError, UnknownMethodError, UnsupportedOperationError } = seleniumErrors;
    if (![UnknownCommandError, UnknownMethodError, UnsupportedOperationError].some((type) => error instanceof type))
      throw error;
    withoutDevTools.add(driver);
    await fallback();
  }
}
