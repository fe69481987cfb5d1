import { type BridgeExports, bridgeId, type EditorFunction } from '@extest-ui/bridge';
import { currentCall } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { isShownNow, untilNextChange } from '../engine/read';
import { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';

/** How long to wait for a language's extensions to activate, in ms from when the language was first used. */
const activationTimeout = 30_000;
/**
 * How long after activation an extension's providers may still register, in ms. Many extensions start their language
 * server without awaiting it.
 */
const registrationTimeout = 5000;

/**
 * Waits for the extensions of the active editor's language to activate. Resolves to the ms that are left of the
 * activation timeout and of the registration timeout.
 */
const activateForLanguage: EditorFunction<[string, number, number], [number, number]> = async (
  vscode,
  bridge,
  forActivation,
  forRegistration,
) => {
  const language = vscode.window.activeTextEditor?.document.languageId ?? '';
  const { languageEvents } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  const start = languageEvents.starts.get(language);
  const event = `onLanguage:${language}`;
  const extensions = vscode.extensions.all.filter(({ packageJSON }) => {
    const manifest = packageJSON as { activationEvents?: string[]; contributes?: { languages?: { id: string }[] } };
    const hasCode = ['main', 'browser'].some((key) => key in manifest);
    const isImplied = hasCode && manifest.contributes?.languages?.some(({ id }) => id === language);
    return isImplied || manifest.activationEvents?.includes(event);
  });
  if (!start || extensions.length === 0) return [0, 0];
  // Opening the file has already begun their activation, so `activate()` below only waits for it.
  const starting = extensions.filter(({ isActive }) => !isActive);
  const timeLeft = start.openedAt + forActivation - Date.now();
  if (starting.length > 0 && timeLeft > 0) {
    const activated = Promise.allSettled(starting.map((extension) => extension.activate()));
    await Promise.race([activated, new Promise((resolve) => setTimeout(resolve, timeLeft))]);
    start.activatedAt = Date.now();
  }
  const now = Date.now();
  return [start.openedAt + forActivation - now, (start.activatedAt ?? start.openedAt) + forRegistration - now];
};

async function awaitStart(): Promise<number> {
  const timesLeft = await inExtensionHost(activateForLanguage, [bridgeId, activationTimeout, registrationTimeout]);
  const [giveUpAt, providersDueAt] = timesLeft.map((timeLeft) => Date.now() + timeLeft) as [number, number];
  // A language server gives incomplete suggestions while it loads the project. TypeScript's reports that as progress.
  const progress = Target.inWorkbench('progress in the status bar', locators().StatusBar.progress);
  while (Date.now() < giveUpAt && (await isShownNow(progress))) await untilNextChange(progress, 'has not ended');
  return providersDueAt;
}

/**
 * Waits until the extensions for the language of the active editor have started. Resolves to the timestamp until which
 * their providers may still register, which is usually long past.
 */
export function untilLanguageStarted(): Promise<number> {
  return currentCall().untimed(activationTimeout, () => currentWindow().clock.stoppedDuring(awaitStart));
}
