import { Key } from 'selenium-webdriver';
import { fields } from '../engine/fields';
import { focus, insertText, press } from '../engine/keyboard';
import { Miss, quote } from '../engine/miss';
import { observe } from '../engine/observe';
import { readText } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { hasEnded, isReady, type TerminalSample } from './command-end';
import { TerminalWatch } from './terminal-watch';

export interface RunningCommand {
  command: string;
  watch: TerminalWatch;
  /** The terminal's state when Enter was pressed, with `line` set to the prompt alone. */
  before: TerminalSample;
}

/** How long to watch a timed-out command, in ms: first to see if it has ended meanwhile, then for Ctrl+C to act. */
const recheckTimeout = 1000;

/** The commands that were left running when their calls timed out, by terminal id. */
const timedOutCommands = new Map<string, RunningCommand>();

function inputOf(terminal: Target): Target {
  return terminal.part('input', locators().TerminalView.textArea);
}

async function type(terminal: Target, text: string): Promise<void> {
  const before = await readText(terminal, fields.terminalLine());
  await focus(inputOf(terminal));
  if (text === '') return;
  await insertText(text);
  // An echo shows that the text has been read. A password prompt gives none, so the wait is brief.
  await observe(
    { op: 'read', args: { fields: { line: fields.terminalLine() } }, target: terminal },
    (shown) =>
      (!(shown instanceof Miss) && shown.line !== before && Boolean(shown.line?.endsWith(text.slice(-1)))) ||
      new Miss('No echo'),
  );
}

/** Types a line and presses Enter. */
export async function enterLine(terminal: Target, text: string): Promise<void> {
  // The test is now interacting with the running program, so the next command must not interrupt it.
  timedOutCommands.delete((await TerminalWatch.of(terminal)).id);
  await type(terminal, text);
  await press(inputOf(terminal), Key.ENTER);
}

/** Presses Ctrl+C if an earlier command in this terminal has timed out and is still running. */
async function interruptTimedOutCommand(terminal: Target, { id }: TerminalWatch): Promise<void> {
  const timedOut = timedOutCommands.get(id);
  timedOutCommands.delete(id);
  if (!timedOut) return;
  const { command, before, watch } = timedOut;
  if (await watch.until((now) => hasEnded(command, before, now), recheckTimeout)) return;
  const shown = watch.last;
  await press(inputOf(terminal), `${Key.CONTROL}c`);
  // The terminal discards pending input when the interrupt arrives, so wait for that before typing.
  await watch.until(({ lines }) => lines !== shown?.lines, recheckTimeout);
}

/** Waits until the terminal is ready for a command, then types it and presses Enter. */
export async function startCommand(terminal: Target, command: string): Promise<RunningCommand> {
  const watch = await TerminalWatch.of(terminal);
  const refusal = (reason: string, advice?: string): Error =>
    new Miss(`The terminal ${reason}, so ${quote(command)} has not been run`, {
      retry: 'untilDeadline',
      details: [...watch.lastOutput, advice],
    }).toError();

  await focus(inputOf(terminal));
  await watch.findProcess();
  await interruptTimedOutCommand(terminal, watch);
  const ready = await watch.until((now) => now.foreground?.state === 'gone' || isReady(now));
  if (!ready && watch.last?.lastLines.length === 0 && watch.last.foreground?.state === 'busy')
    throw refusal(
      'has a shell that is still starting',
      'Look for something slow in its start-up files, such as ~/.bashrc.',
    );
  if (!ready)
    throw refusal('is busy or shows no prompt', 'Use sendLine to type into a program, or newTerminal to run another.');
  // A task's terminal stays when its process has ended, and closes at the next key.
  if (ready === 'closed' || ready.foreground?.state === 'gone') throw refusal('has no process any more');
  if ((await TerminalWatch.of(terminal)).id !== watch.id) throw refusal('is no longer the active one');
  await type(terminal, command);
  const typed = await watch.sample();
  if (typed === 'closed') throw refusal('has closed');
  await press(inputOf(terminal), Key.ENTER);
  return { command, watch, before: { ...typed, foreground: ready.foreground, line: ready.line } };
}

/** Waits until the command has ended or its terminal has closed. At the deadline it throws, and leaves it running. */
export async function untilEnded(running: RunningCommand): Promise<void> {
  const { command, before, watch } = running;
  if (await watch.until((now) => hasEnded(command, before, now))) return;
  timedOutCommands.set(watch.id, running);
  const isGuess = !watch.last?.foreground && watch.last?.starts === before.starts;
  throw new Miss(`The terminal is still running ${quote(command)}`, {
    retry: 'untilDeadline',
    details: [
      ...watch.lastOutput,
      isGuess ? `Only a prompt like ${quote(before.line)} would show that it has ended.` : undefined,
      'Use sendLine for a command that asks a question or runs on.',
    ],
  }).toError();
}
