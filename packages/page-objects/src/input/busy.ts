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

/** The longest wait for a busy input, in ms. Some inputs stay busy for as long as they are open, and still work. */
const busyTimeout = 5000;
/** VS Code shows a busy input's progress bar only after 800 ms. This adds a margin. */
const progressBarDelay = 900;
const responseTimeout = 500;

type Question = 'isBusy' | 'isValidating' | 'followValidation';

const askInputs: EditorFunction<[string, Question], boolean | void> = (vscode, bridge, question) => {
  const { quickInputs } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  return question === 'followValidation' ? quickInputs.followValidation() : quickInputs[question];
};

/**
 * Asks the bridge about the open input. A slow or dead extension host counts as "no", since the input can be used
 * without the answer.
 */
async function askExtensions(question: Question): Promise<boolean> {
  const answer = currentWindow().host?.evaluate(askInputs, bridgeId, question);
  return Boolean(answer && (await raceTimeout(responseTimeout, answer, false).catch(() => false)));
}

async function waitWhile(condition: () => Promise<boolean>): Promise<void> {
  if (!(await condition())) return;
  await currentWindow().clock.stoppedDuring(async () => {
    do await ask({ op: 'change', args: { within: pollInterval } });
    while (await condition());
    await settle({ mayRunExtension: true });
  });
}

/** Has the bridge start tracking calls of `validateInput`. Call it before the text of an input is changed. */
export function expectValidation(): void {
  void askExtensions('followValidation');
}

/** Waits until the `validateInput` of `showInputBox` has returned for the latest text. */
export async function waitWhileValidating(): Promise<void> {
  await afterDebounce();
  const giveUpAt = Date.now() + Math.min(busyTimeout, currentCall().timeLeft / 2);
  await waitWhile(async () => Date.now() < giveUpAt && askExtensions('isValidating'));
}

/** Waits while an extension has set the input's `busy`, since its entries may still be those for an earlier text. */
export async function waitWhileBusy(isDone: () => Promise<boolean> = () => Promise.resolve(false)): Promise<void> {
  const giveUpAt = Date.now() + Math.min(busyTimeout, currentCall().timeLeft / 2);
  await waitWhile(async () => Date.now() < giveUpAt && (await askExtensions('isBusy')) && !(await isDone()));
}

/**
 * Runs `search`, and runs it again if the list was empty, once entries or the progress bar have appeared or the bar is
 * overdue. An empty input may be busy without the bridge knowing, as with `showQuickPick(promise)`. Only the delayed
 * progress bar reveals that, and the entries may arrive at any moment meanwhile.
 */
export async function retryIfEmpty<T>(
  input: Target,
  search: (picks: Collection<PickFields>) => Promise<T>,
): Promise<T> {
  const picks = picksIn(input);
  const found = await search(picks);
  if (picks.emptySince === undefined) return found;
  const progressBarDueAt = picks.emptySince + progressBarDelay;
  const { progress, row } = locators().InputBox;
  await waitWhile(async () => {
    if (Date.now() >= progressBarDueAt || currentCall().expired) return false;
    const shown = await peek(input, { progress: fields.shown(progress), row: fields.shown(row) });
    return shown !== undefined && !shown.row && !shown.progress;
  });
  return search(picks);
}
