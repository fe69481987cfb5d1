import { currentScope } from './scope';
import { attachedWindow } from './window';

/** Something doubtful that a call has let pass, as ExTester does. The test may prove less than it seems to. */
export interface Leniency {
  /** One line. */
  message: string;
  /** The frames of the user's code that led to it. */
  stack: string;
}

/**
 * Reports a leniency. In strict mode this throws. Otherwise the call goes on, and the run lists the leniency at its
 * end.
 * @param problem what is doubtful, in one sentence
 * @param fallback what the call does if it goes on, in one sentence
 * @param advice what the test should do instead
 */
export function tolerate({ problem, fallback, advice }: Record<'problem' | 'fallback' | 'advice', string>): void {
  const window = attachedWindow();
  if (window?.strict) throw new Error(`${problem}\n  ${advice}\n  This is an error because strict mode is on.`);
  const stack = window?.calls.current.getStore()?.allCallerFrames.join('\n') ?? '';
  (currentScope()?.onLeniency ?? window?.onLeniency)?.({ message: `${problem} ${fallback}`, stack });
}
