import type { Driver } from 'selenium-webdriver/chrome';

/**
 * Before a webview shows anything, it has the browser check its service worker for an update. Chromium puts such checks
 * off for many seconds after it has started, and longer on a busy machine, so a test's first webview would stay blank.
 * There is never an update: the browser's profile is new, and the server's files do not change.
 */
const shortcut = `if (location.pathname.endsWith('/webview/browser/pre/index.html') && window.ServiceWorkerRegistration) {
  ServiceWorkerRegistration.prototype.update = async function () {
    return this;
  };
}`;

export async function skipWebviewUpdateCheck(driver: Driver): Promise<void> {
  await driver.sendDevToolsCommand('Page.addScriptToEvaluateOnNewDocument', { source: shortcut });
}
