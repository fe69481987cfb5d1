// Decides when a terminal is ready for a command, and when the command has ended. No single sign works for every shell,
// so all those available have to agree: the foreground process, the marks of shell integration, the line editor and the
// prompt.
import type { Foreground } from '@extest-ui/bridge';
import type { TerminalState } from '../in-page/protocol';

/** A terminal's state at one moment. */
export interface TerminalSample extends TerminalState {
  /** Unknown on Windows, for an extension's pseudoterminal, and with no bridge. */
  foreground?: Foreground;
  /** For how many ms the foreground process has been unchanged. */
  sameProcessFor: number;
  /** For how many ms both the foreground process and the text have been unchanged, ignoring a ticking clock. */
  quietFor: number;
}

/**
 * How long a terminal has to be quiet, in ms. Its text arrives by another route than the state of its process, and
 * later. So the weaker the evidence in the text itself, the longer the wait.
 */
const quiet = { afterSign: 100, afterSimilarPrompt: 300, withNoSign: 500, withNoPrompt: 3000 };
/** A background job's output can keep a terminal from ever being quiet. A shell idle for this many ms counts anyway. */
const quietTimeout = 2000;

/** What the shells show while a command is incomplete: `> `, `dquote> `, or in fish an indent. */
const continuationPrompt = /^((\w+( \w+)*)?> | +)$/;
/** Shell built-ins that read an answer. While one waits, the shell looks as idle as it does at its prompt. */
const asksQuestion = /(^|[;&({\n]|\b(do|then|else|while|until|if)\s)\s*(\w+=\S*\s+)*(read|select|vared)\b[^<]*$/;

/** A prompt without what changes from one command to the next: the folder, a clock, a counter. */
export function normalisePrompt(line: string): string {
  return line
    .replace(/[A-Za-z]:\\[^<>|"]*(?=\S\s*$)/, 'C:\\')
    .replace(/[~/][^<>|"]*(?=\S\s*$)/, '/')
    .replace(/\d+/g, '0');
}

function resembles(line: string, prompt: string): boolean {
  if (prompt.trim() === '') return false;
  // A progress line such as `50%` also differs only in its digits, but unlike a prompt it does not end in a space or
  // `>`.
  return line === prompt || (/[\s>]$/.test(prompt) && normalisePrompt(line) === normalisePrompt(prompt));
}

/** Whether a shell, or a program with a prompt or a question of its own, is waiting for a line. */
export function isReady({ foreground, phase, line, quietFor, sameProcessFor }: TerminalSample): boolean {
  const hasPrompt = line.trim() !== '';
  if (foreground?.state === 'busy') return false;
  if (foreground?.state === 'idle')
    return (
      phase === 'prompt' ||
      quietFor >= (hasPrompt ? quiet.afterSign : quiet.withNoSign) ||
      sameProcessFor >= quietTimeout
    );
  if (phase === 'prompt') return quietFor >= quiet.afterSign;
  if (hasPrompt) return quietFor >= quiet.withNoSign;
  return !foreground && phase !== 'running' && quietFor >= quiet.withNoPrompt;
}

/** Whether an idle shell is waiting for the next command, rather than for more input to this one. */
function isPastCommand(command: string, before: TerminalSample, now: TerminalSample): boolean {
  if (now.foreground?.id !== before.foreground?.id) return true;
  if (before.isEditing && !now.isEditing) return false;
  if (resembles(now.line, before.line)) return true;
  if (before.isEditing ? now.edits === before.edits : now.starts > before.starts) return false;
  if (continuationPrompt.test(now.line) && !/PS1|prompt/i.test(command)) return false;
  return !asksQuestion.test(command) || (before.isEditing && now.line === before.line);
}

/**
 * Whether the command has ended, judging by the terminal's state now.
 * @param before the state when Enter was pressed, with `line` set to the prompt alone
 */
export function hasEnded(command: string, before: TerminalSample, now: TerminalSample): boolean {
  const { foreground, quietFor } = now;
  if (foreground?.state === 'gone') return quietFor >= quiet.withNoSign;
  const staysInProgram = before.foreground?.state === 'program' && foreground?.id === before.foreground.id;
  if (foreground && foreground.state !== 'idle' && !staysInProgram) return false;

  const isAtSimilarPrompt = resembles(now.line, before.line);
  if (now.ends > before.ends && now.phase !== 'running') {
    // If several lines were entered, or typed ahead of the prompt, the end mark may belong to an earlier line.
    const isOnlyLine = !/[\r\n]/.test(command) && before.phase !== 'running' && before.foreground?.state !== 'program';
    if (!isOnlyLine) return quietFor >= quiet.withNoSign || (now.sameProcessFor >= quietTimeout && !!foreground);
    return (foreground !== undefined && now.phase === 'prompt') || quietFor >= quiet.afterSign;
  }
  // Until the cursor has left the line, the shell may not have read Enter yet. With echo turned off it never leaves.
  if (now.lines === before.lines && (now.line === before.line || quietFor < quietTimeout)) return false;
  if (foreground?.state !== 'idle')
    return now.starts === before.starts && isAtSimilarPrompt && quietFor >= quiet.afterSimilarPrompt;

  if (!isPastCommand(command, before, now)) return false;
  const hasSign = !/[\r\n]/.test(command) && (isAtSimilarPrompt || (now.isEditing && now.edits > before.edits));
  return quietFor >= (hasSign ? quiet.afterSign : quiet.withNoSign) || now.sameProcessFor >= quietTimeout;
}
