import { type WebDriver, WebElement } from 'selenium-webdriver';
import { asStep, isCancelledCaller } from '../engine/call';
import { catchUpWithFileChanges } from '../engine/file-changes';
import { neverSettles } from '../engine/scope';
import { currentWindow, EditorWindow, setCurrentWindow, type WindowOptions } from '../engine/window';
import { enqueue } from './commands';

const attached = new WeakSet<WebDriver>();

// Selenium's `sendKeys` awaits its keys before it sends a command, so a later call would get ahead of it in the queue.
// The fix goes on the prototype, because Selenium creates elements in many places.
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with an element below
const { sendKeys: sendKeysAtOnce } = WebElement.prototype;
function sendKeys(this: WebElement, ...keys: Parameters<WebElement['sendKeys']>): Promise<void> {
  const type = (): Promise<void> => sendKeysAtOnce.apply(this, keys);
  return attached.has(this.getDriver()) ? asStep(type, { name: 'sendKeys', args: keys, owner: this }) : type();
}
WebElement.prototype.sendKeys = sendKeys;

/** Points all page objects at a window, and makes its driver's commands queue in order with their calls. */
export function attachWindow(options: WindowOptions): EditorWindow {
  const window = new EditorWindow(options);
  window.calls.beforeTurn = catchUpWithFileChanges;
  setCurrentWindow(window);
  attached.add(window.driver);
  window.driver.execute = ((command) => {
    const current = currentWindow();
    if (current === window && !window.failure) return enqueue(command);
    if (isCancelledCaller()) return neverSettles();
    // Tests and page objects hold on to their driver, so after a restart it forwards to the new editor's.
    return current !== window && window.failure ? current.driver.execute(command) : window.send(command);
  }) as WebDriver['execute'];
  return window;
}
