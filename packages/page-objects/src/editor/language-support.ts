import { type BridgeExports, bridgeId, type EditorFunction } from '@extest-ui/bridge';
import { currentCall } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { isShownNow, untilNextChange } from '../engine/read';
import { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';

/** An extension that takes longer than this to start, from when its language was first used, is not waited for. */
const activationTimeout = 30_000;
/** Many extensions start their language server and do not await it, so its providers come after the activation. */
const registrationTimeout = 5000;

/** Resolves to the ms that are left of the two allowances. */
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
  // Opening the file has set these off already.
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
  // A server that is still loading the project, as TypeScript's says here, gives only a part of its suggestions.
  const progress = Target.inWorkbench('progress in the status bar', locators().StatusBar.progress);
  while (Date.now() < giveUpAt && (await isShownNow(progress))) await untilNextChange(progress, 'has not ended');
  return providersDueAt;
}

/**
 * Waits until the extensions for the language of the active editor have started.
 * Resolves to the time until which their providers may still come, which as a rule is long past.
 */
export function untilLanguageStarted(): Promise<number> {
  return currentCall().untimed(activationTimeout, () => currentWindow().clock.stoppedDuring(awaitStart));
}
