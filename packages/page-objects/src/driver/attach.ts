import { type WebDriver, WebElement } from 'selenium-webdriver';
import { asStep, isCancelledCaller } from '../engine/call';
import { catchUpWithFileChanges } from '../engine/file-changes';
import { neverSettles } from '../engine/scope';
import { currentWindow, EditorWindow, setCurrentWindow, type WindowOptions } from '../engine/window';
import { enqueue } from './commands';

const attached = new WeakSet<WebDriver>();

// Selenium awaits the keys before it makes a command of them, so a later call would be ahead of it in the queue.
// Selenium makes elements in many places, and their prototype is the one thing that they share.
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with an element below
const { sendKeys: sendKeysAtOnce } = WebElement.prototype;
function sendKeys(this: WebElement, ...keys: Parameters<WebElement['sendKeys']>): Promise<void> {
  const type = (): Promise<void> => sendKeysAtOnce.apply(this, keys);
  return attached.has(this.getDriver()) ? asStep(type, { name: 'sendKeys', args: keys, owner: this }) : type();
}
WebElement.prototype.sendKeys = sendKeys;

/** Points all page objects at a window, and puts the commands of its driver into the same order as their calls. */
export function attachWindow(options: WindowOptions): EditorWindow {
  const window = new EditorWindow(options);
  window.calls.beforeTurn = catchUpWithFileChanges;
  setCurrentWindow(window);
  attached.add(window.driver);
  window.driver.execute = ((command) => {
    const current = currentWindow();
    if (current === window && !window.failure) return enqueue(command);
    if (isCancelledCaller()) return neverSettles();
    // Tests and page objects keep their driver, so after a restart it leads to the new editor.
    return current !== window && window.failure ? current.driver.execute(command) : window.send(command);
  }) as WebDriver['execute'];
  return window;
}
