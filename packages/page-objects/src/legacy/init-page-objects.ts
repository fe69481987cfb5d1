import { createRequire } from 'node:module';
import path from 'node:path';
import { locatorsExportedBy } from '@extest-ui/locators';
import type { WebDriver } from 'selenium-webdriver';
import { attachWindow } from '../driver/attach';

/**
 * Points the page objects at a driver of your own that shows a VS Code workbench; the test runner needs no such call.
 * There is no bridge then, so methods that need the `vscode` API throw. The second, third and fifth arguments are
 * ignored.
 * @param currentVersion the version of the VS Code that the driver shows
 * @param customLocatorsPath a module that exports `locators`, to merge over the built-in ones
 */
export function initPageObjects(
  currentVersion: string,
  _baseVersion: string,
  _locatorFolder: string,
  driver: WebDriver,
  _browserID: string,
  customLocatorsPath?: string,
): void {
  const file = customLocatorsPath && path.resolve(customLocatorsPath);
  const customLocators = file ? locatorsExportedBy(createRequire(file)(file)) : undefined;
  if (file && !customLocators) throw new TypeError(`${file} exports no "locators" object.`);
  attachWindow({ driver, version: currentVersion, customLocators });
}
