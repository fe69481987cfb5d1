import { structure } from './dom';

const everything = { subtree: true, childList: true, attributes: true, characterData: true };
const hiddenWindowFrame = 100;
const observerLinger = 2000;

/** In a webview whose scripts are not enabled, no timer, observer or listener of ours is ever called. */
export const hasCallbacks = !matchMedia('(scripting: none)').matches;

/** Resolves once the next frame has been laid out. A hidden window or webview draws no frames, so a timer stands in. */
export function nextFrame(): Promise<void> {
  return new Promise((resolve) => {
    // A webview cannot tell that it is hidden.
    const mayBeHidden = document.hidden || window !== top;
    const timer = setTimeout(resolve, mayBeHidden ? hiddenWindowFrame : 10 * hiddenWindowFrame);
    // The workbench renders in frame callbacks that may be queued after ours. A posted message runs after them all.
    requestAnimationFrame(() => {
      clearTimeout(timer);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (): void => {
        port1.close();
        resolve();
      };
      port2.postMessage(undefined);
    });
  });
}

let changeSinceLastAsked: { seen: boolean } | undefined;
let hasPostedSinceLastAsked = false;
let isFrameRequested = false;

/**
 * Tracks two kinds of pending work that leave no trace in the workbench's DOM: drawing that is deferred with
 * `requestAnimationFrame`, and a message to a webview, which takes about a frame to arrive.
 */
export function watchPendingWork(): void {
  const request = window.requestAnimationFrame.bind(window);
  window.requestAnimationFrame = (callback): number => {
    if (!isFrameRequested) request(() => (isFrameRequested = false));
    isFrameRequested = true;
    return request(callback);
  };
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its port
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (...args: unknown[]): void {
    hasPostedSinceLastAsked = true;
    Reflect.apply(postMessage, this, args);
  };
}

/** Whether the next frame can bring anything that the last `hasChanged` has not reported. */
export function isFrameDue(): boolean {
  return isFrameRequested || hasPostedSinceLastAsked || (changeSinceLastAsked?.seen ?? true);
}

/** Resolves to true at the next change to the DOM, or to false if there is none within the time. */
export function nextChange(within: number): Promise<boolean> {
  return new Promise((resolve) => {
    const finish = (changed: boolean): void => {
      observer.disconnect();
      clearTimeout(timer);
      resolve(changed);
    };
    const observer = new MutationObserver(() => finish(true));
    const timer = setTimeout(() => finish(false), within);
    observer.observe(document, everything);
  });
}

/** A message to a webview counts as a change: its script may answer it before it draws anything. */
export function watchMessages(): void {
  window.addEventListener('message', () => changeSinceLastAsked && (changeSinceLastAsked.seen = true), true);
}

/** A webview loads new HTML into a second frame, and shows the old one until that is done. */
export function isBeingReplaced(): boolean {
  const successor = frameElement?.ownerDocument.querySelector(structure.loadingWebviewContent);
  return Boolean(successor) && successor !== frameElement;
}

/** Whether the DOM has changed since the last call. If that was over `observerLinger` ms ago, it is always true. */
export function hasChanged(): boolean {
  const answer = changeSinceLastAsked?.seen ?? true;
  const watch = { seen: false };
  changeSinceLastAsked = watch;
  hasPostedSinceLastAsked = false;
  void nextChange(observerLinger).then(() => (watch.seen = true));
  return answer;
}
