import type { Operation, Operations, Request } from '../in-page/protocol';
import { type Answered, ask, type Question, scans } from './ask';
import { currentCall } from './call';
import { Miss, type MissOptions } from './miss';
import { explain } from './obstacles';
import { currentWindow } from './window';

/** The most ms for which the page holds back one answer. The driver can do nothing else meanwhile, so it is short. */
const slice = 250;
/** The most ms for an `untilQuiet` retry. Tests check for absence under Mocha's default timeout of two seconds. */
const untilQuietLimit = 1000;

export type Result<Op extends Operation> = Operations[Op]['result'];

/** Turns the page's answer into a value, or into a miss, which has the question asked again. */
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
 * The one way to wait for the page. Asks the question, and asks again each time the answer changes, until `check`
 * returns something other than a miss. On giving up, it resolves to the last miss and does not throw.
 */
export async function observe<Op extends Operation, T>(question: Question<Op>, check: Check<Op, T>): Promise<T | Miss> {
  const call = currentCall();
  let wait: Request['wait'];
  let lastMiss: Miss | undefined;
  let untilQuietSince: number | undefined;
  const implicitWaitEnds = Date.now() + currentWindow().implicitWait;
  for (;;) {
    const askedAt = Date.now();
    const answer = await ask(question, wait);
    let checked = await check(
      answer.obstacle ? explain(answer.obstacle, question.target) : (answer.result as Result<Op>),
      answer,
    );
    if (!(checked instanceof Miss)) return checked;
    // A scan that the deadline cut short is less informative than the previous miss, so report that instead.
    if (answer.obstacle?.kind === 'unfinished') checked = lastMiss ?? checked;
    lastMiss = checked;

    const isAwaited =
      (answer.obstacle?.kind === 'missing' || question.op === 'matches') && Date.now() < implicitWaitEnds;
    const untilQuiet = checked.options.retry !== 'untilDeadline' && !(isAwaited && !checked.options.type);
    // For a scan, the limit runs from when the scan began, so that a long list is not scrolled through a second time.
    untilQuietSince = untilQuiet ? (untilQuietSince ?? (scans(question) ? askedAt : Date.now())) : undefined;
    const timeLeft = Math.min(call.timeLeft, (untilQuietSince ?? Infinity) + untilQuietLimit - Date.now());
    const isCalm = answer.quiet && Date.now() >= currentWindow().expectEffectsUntil;
    if (timeLeft <= 0 || (untilQuiet && isCalm)) return withBlockingDialog(checked, answer);
    wait = { digest: answer.digest, slice: Math.min(slice, timeLeft), untilQuiet };
  }
}

/** For an explicit wait: makes a miss retry until the deadline, and then fail as a timeout. */
export function retryUntilDeadline<T>(result: T | Miss, options: MissOptions = {}): T | Miss {
  return result instanceof Miss ? result.with({ retry: 'untilDeadline', type: undefined, ...options }) : result;
}
