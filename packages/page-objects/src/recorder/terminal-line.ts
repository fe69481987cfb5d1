import type { Entry } from '../outline/entries';
import { literal } from '../outline/source-text';
import { callOn } from './clicks';
import type { Script } from './script';
import { isCharacter, isChord, isShortcut, type Stroke } from './strokes';

interface Typing {
  /** What the line showed before the first key. */
  prompt: string;
  /** The keys so far, for as long as all have been characters. */
  text: string | undefined;
  /**
   * The cursor may have moved left. The line is read only up to the cursor, and half a command may do something else.
   */
  mayBeCut: boolean;
}

/**
 * Records a terminal command by reading it from the screen, so that completion and history count, and a hidden password
 * does not.
 */
export class TerminalLine {
  #typing: Typing | undefined;

  /** Returns whether the key was the terminal's. Any shortcut not listed here goes to VS Code. */
  record(script: Script, terminal: Entry, stroke: Stroke): boolean {
    if (isShortcut(stroke) && !isChord(stroke, /^([abcdluwz]|Arrow.*)$/)) return false;
    const line = terminal.values.line ?? '';
    const typing = (this.#typing ??= { prompt: line, text: '', mayBeCut: false });
    if (isChord(stroke, /^[cdz]$/)) script.comment(`Ctrl+${stroke.key.toUpperCase()} in the terminal.`);
    else if (stroke.key === 'Enter') this.#enter(script, terminal, typing);
    else {
      typing.text = isCharacter(stroke) && typing.text !== undefined ? typing.text + stroke.key : undefined;
      typing.mayBeCut =
        stroke.key !== 'End' && (typing.mayBeCut || /^(ArrowLeft|Home)$/.test(stroke.key) || isChord(stroke, /^[ab]$/));
      return true;
    }
    this.#typing = undefined;
    return true;
  }

  #enter(script: Script, terminal: Entry, { prompt, text, mayBeCut }: Typing): void {
    const line = terminal.values.line ?? '';
    const shown = line.startsWith(prompt) ? line.slice(prompt.length).trim() : '';
    if (mayBeCut) return script.comment('a command that was entered with the cursor in its midst.');
    if (!shown) return script.comment('a line that the terminal did not show, such as a password.');
    // The echo of the last keys may still be on its way.
    const command = text?.trim().startsWith(shown) ? text.trim() : shown;
    callOn(script, terminal, `executeCommand(${literal(command)})`);
  }
}
