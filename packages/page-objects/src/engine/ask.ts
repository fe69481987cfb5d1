import type { WebElement } from 'selenium-webdriver';
import type { Operation, Operations, Outcome, Request } from '../in-page/protocol';
import { currentCall, withTurn } from './call';
import { type FramePath, meansGone, topFrame } from './frames';
import { Miss } from './miss';
import { exchange, type Reply } from './page-script';
import { untilReady } from './readiness';
import type { Target } from './target';
import { currentWindow } from './window';

/** An operation for the script in the page to run, and the target to run it on. */
export interface Question<Op extends Operation> {
  op: Op;
  args: Operations[Op]['args'];
  /** Without a target, the question is about the workbench as a whole. */
  target?: Target;
  /** For a question with no target that is about a frame. */
  frame?: FramePath;
}

export interface Answered<Op extends Operation> extends Outcome<Op> {
  digest: number;
  quiet: boolean;
  /** The elements that the operation found. They belong to the engine's driver, not the test's. */
  elements: WebElement[];
}

/** In ms. Scrolling through a list takes about 1 ms a row, and several times that on a slow machine. */
const timeoutPerRow = 20;
/** Lists of up to this many rows all get the same timeout, which saves a round trip to ask for their length. */
const usualLength = 3000;

/** Whether the question scrolls through a virtual list. */
export function scans({ args }: Question<Operation>): boolean {
  return 'scan' in args && args.scan !== undefined;
}

/** Asks once, with no retry. Resolves to undefined if the page has been replaced, or is being replaced. */
export async function askOnce<Op extends Operation>(
  { op, args, target, frame = target?.frame ?? topFrame }: Question<Op>,
  wait?: Request['wait'],
): Promise<Answered<Op> | undefined> {
  const window = currentWindow();
  let reply: Reply<Op> | undefined;
  try {
    if (target?.isFoundByDriver) await window.frames.enter(frame);
    const { path = [], elements = [] } = (await target?.route()) ?? {};
    const page = frame.length === 0 ? (window.page?.id ?? '') : undefined;
    reply = await exchange(window, frame, { op, args, path, page, wait, timeLeft: currentCall().timeLeft }, elements);
  } catch (error) {
    if (!meansGone(error)) throw window.failure ?? error;
    window.frames.forget();
    if (!target) return undefined;
    // The target's frame or element has gone. Pause in the top frame instead, so that a retry loop does not spin.
    await exchange(window, topFrame, { op: 'change', args: { within: wait?.slice ?? 0 }, path: [], timeLeft: 0 });
    return {
      obstacle: { kind: 'missing', segment: target.selfAndAncestors.length - 1, siblings: [] },
      resolvedNodes: [],
      digest: 0,
      quiet: true,
      elements: [],
    };
  }
  if (!reply?.outcome) return undefined;
  target?.rememberNodes(reply.outcome.resolvedNodes);
  return { ...reply.outcome, digest: reply.digest, quiet: reply.quiet, elements: reply.elements };
}

/** Asks a question that scrolls through a list. Both the call's clock and the test's are stopped for the scrolling. */
async function scanOnce<Op extends Operation>(question: Question<Op>): Promise<Answered<Op> | undefined> {
  const tryFor = (length: number, attempt: Question<Op>): Promise<Answered<Op> | undefined> =>
    currentCall().untimed(length * timeoutPerRow, () => currentWindow().clock.stoppedDuring(() => askOnce(attempt)));
  const scan = { ...(question.args as Operations['list']['args']).scan, maxLength: usualLength };
  const answer = await tryFor(usualLength, { ...question, args: { ...question.args, scan } });
  const length = answer?.obstacle?.kind === 'unfinished' && answer.obstacle.length;
  return length ? tryFor(length, question) : answer;
}

/** Puts one question to the page. If the window is reloading, the new page gets it once it is ready. */
export function ask<Op extends Operation>(question: Question<Op>, wait?: Request['wait']): Promise<Answered<Op>> {
  return withTurn(async () => {
    await question.target?.reveal();
    for (;;) {
      const answer = await (scans(question) && !wait ? scanOnce(question) : askOnce(question, wait));
      if (answer) return answer;
      await untilReady(currentWindow());
      if (currentCall().expired) throw new Miss('The page kept reloading', { retry: 'untilDeadline' }).toError();
    }
  });
}
