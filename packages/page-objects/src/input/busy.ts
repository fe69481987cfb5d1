import { type BridgeExports, bridgeId, type EditorFunction } from '@extest-ui/bridge';
import { ask } from '../engine/ask';
import { currentCall } from '../engine/call';
import type { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { pollInterval, peek } from '../engine/read';
import { afterDebounce, settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import { raceTimeout } from '../engine/race-timeout';
import { type PickFields, picksIn } from './quick-picks';

/** Some inputs stay busy for as long as they are open, and work all the same. */
const busyTimeout = 5000;
/** The page shows that an input is busy only after 800 ms. */
const busySignDelay = 900;
const answerTimeout = 500;

type Question = 'isBusy' | 'isValidating' | 'followValidation';

const askInputs: EditorFunction<[string, Question], boolean | void> = (vscode, bridge, question) => {
  const { quickInputs } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  return question === 'followValidation' ? quickInputs.followValidation() : quickInputs[question];
};

/** An input works without the answer, so an extension host that is slow or gone counts as saying no. */
async function askExtensions(question: Question): Promise<boolean> {
  const answer = currentWindow().host?.evaluate(askInputs, bridgeId, question);
  return Boolean(answer && (await raceTimeout(answerTimeout, answer, false).catch(() => false)));
}

async function waitWhile(goesOn: () => Promise<boolean>): Promise<void> {
  if (!(await goesOn())) return;
  await currentWindow().clock.stoppedDuring(async () => {
    do await ask({ op: 'change', args: { within: pollInterval } });
    while (await goesOn());
    await settle({ mayRunExtension: true });
  });
}

/** To be called before the text of an input is changed. */
export function expectValidation(): void {
  void askExtensions('followValidation');
}

/** Waits until the `validateInput` of `showInputBox` has judged the latest text. */
export async function whileValidating(): Promise<void> {
  await afterDebounce();
  const giveUpAt = Date.now() + Math.min(busyTimeout, currentCall().timeLeft / 2);
  await waitWhile(async () => Date.now() < giveUpAt && askExtensions('isValidating'));
}

/** Waits while an extension has the input busy, since its entries may be those of an earlier text. */
export async function whileBusy(isDone: () => Promise<boolean> = () => Promise.resolve(false)): Promise<void> {
  const giveUpAt = Date.now() + Math.min(busyTimeout, currentCall().timeLeft / 2);
  await waitWhile(async () => Date.now() < giveUpAt && (await askExtensions('isBusy')) && !(await isDone()));
}

/**
 * An input with no entries may yet turn out to be busy, as that of `showQuickPick(promise)` does. Only the page can tell of
 * that one. If `look` has seen no entries, it looks again once that is known, as they may have come at any moment since.
 */
export async function unlessStillBlank<T>(
  input: Target,
  look: (picks: Collection<PickFields>) => Promise<T>,
): Promise<T> {
  const picks = picksIn(input);
  const found = await look(picks);
  if (picks.emptySince === undefined) return found;
  const signDueAt = picks.emptySince + busySignDelay;
  const { progress, row } = locators().InputBox;
  await waitWhile(async () => {
    if (Date.now() >= signDueAt || currentCall().expired) return false;
    const shown = await peek(input, { progress: fields.shown(progress), row: fields.shown(row) });
    return shown !== undefined && !shown.row && !shown.progress;
  });
  return look(picks);
}
