import { askOnce } from './ask';
import { currentWindow } from './window';

/**
 * Sends input that may close the webview which receives it. See `closing-webviews.ts` for why that needs care.
 * @param hasJustAsked the page has just answered a question, so `showedWebview` is up to date
 */
export async function keepingWebviews<T>(
  sendInput: () => Promise<T>,
  { hasJustAsked }: { hasJustAsked: boolean },
): Promise<T> {
  const window = currentWindow();
  if (window.showedWebview || !hasJustAsked) await askOnce({ op: 'keepWebviews', args: {} });
  if (!window.showedWebview) return sendInput();
  try {
    return await sendInput();
  } finally {
    // The input may have closed the window.
    await askOnce({ op: 'releaseWebviews', args: {} }).catch(() => undefined);
  }
}
