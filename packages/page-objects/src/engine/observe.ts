import type { Operation, Operations, Request } from '../in-page/protocol';
import { type Answered, ask, type Question, scans } from './ask';
import { currentCall } from './call';
import { Miss, type MissOptions } from './miss';
import { explain } from './obstacles';
import { currentWindow } from './window';

/** How long the page holds one question. The driver does nothing else meanwhile, so it is short. */
const slice = 250;
/** Tests probe for absence under Mocha's default limit of two seconds. */
const untilQuietLimit = 1000;

export type Result<Op extends Operation> = Operations[Op]['result'];

/** Turns what the page said into a value, or into a miss to wait on. */
export type Check<Op extends Operation, T> = (
  result: Result<Op> | Miss,
  answer: Answered<Op>,
) => T | Miss | Promise<T | Miss>;

/** A modal dialog that the test does not expect is the usual cause of a miss, so the error names it. */
function withBlockingDialog(miss: Miss, { dialog, isInDialog, obstacle }: Answered<Operation>): Miss {
  const isNamedAlready = obstacle?.kind === 'covered' && obstacle.byDialog;
  return !dialog || isInDialog || isNamedAlready ? miss : miss.with({ details: [`In the way: ${dialog}`] });
}

/**
 * The one way to wait: asks, and asks again each time the answer changes, until the judge accepts it.
 * Gives the last miss when it is time to give up.
 */
export async function observe<Op extends Operation, T>(question: Question<Op>, check: Check<Op, T>): Promise<T | Miss> {
  const call = currentCall();
  let wait: Request['wait'];
  let lastMiss: Miss | undefined;
  let firstBriefMiss: number | undefined;
  const implicitWaitEnds = Date.now() + currentWindow().implicitWait;
  for (;;) {
    const askedAt = Date.now();
    const answer = await ask(question, wait);
    let checked = await check(
      answer.obstacle ? explain(answer.obstacle, question.target) : (answer.result as Result<Op>),
      answer,
    );
    if (!(checked instanceof Miss)) return checked;
    // A scan that the deadline has cut short says less than the one before it.
    if (answer.obstacle?.kind === 'unfinished') checked = lastMiss ?? checked;
    lastMiss = checked;

    const isAwaited =
      (answer.obstacle?.kind === 'missing' || question.op === 'matches') && Date.now() < implicitWaitEnds;
    const brief = checked.options.retry !== 'untilDeadline' && !(isAwaited && !checked.options.type);
    // A long list that has been scrolled through in vain is not scrolled through again.
    firstBriefMiss = brief ? (firstBriefMiss ?? (scans(question) ? askedAt : Date.now())) : undefined;
    const timeLeft = Math.min(call.timeLeft, (firstBriefMiss ?? Infinity) + untilQuietLimit - Date.now());
    const isCalm = answer.quiet && Date.now() >= currentWindow().expectEffectsUntil;
    if (timeLeft <= 0 || (brief && isCalm)) return withBlockingDialog(checked, answer);
    wait = { digest: answer.digest, slice: Math.min(slice, timeLeft), untilQuiet: brief };
  }
}

/** For a wait that was asked for by name: it lasts until the deadline, and then it is a timeout. */
export function retryUntilDeadline<T>(result: T | Miss, options: MissOptions = {}): T | Miss {
  return result instanceof Miss ? result.with({ retry: 'untilDeadline', type: undefined, ...options }) : result;
}
