import { supportedVersions } from '@extest-ui/locators';
import type { Driver } from 'selenium-webdriver/chrome';
import { lte } from 'semver';

/**
 * The served workbench takes each message of its extension host as a Blob, and reads that with a FileReader: two trips
 * to the browser's own process, and about a third of the window's work. With this it gets the bytes at once.
 */
const shortcut = `if (window === top) {
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      if (new URL(this.url).searchParams.has('reconnectionToken')) this.binaryType = 'arraybuffer';
    }
  };
  const { readAsArrayBuffer } = FileReader.prototype;
  FileReader.prototype.readAsArrayBuffer = function (data) {
    if (!(data instanceof ArrayBuffer)) return readAsArrayBuffer.call(this, data);
    queueMicrotask(() => {
      Object.defineProperty(this, 'result', { value: data, configurable: true });
      this.dispatchEvent(new ProgressEvent('load'));
    });
  };
}`;

/** Installs the script above, but only in VS Code versions that are known to read their messages with a FileReader. */
export async function shortenSocketPath(driver: Driver, version: string): Promise<void> {
  if (lte(version, supportedVersions.max))
    await driver.sendDevToolsCommand('Page.addScriptToEvaluateOnNewDocument', { source: shortcut });
}
