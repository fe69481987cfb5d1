/** The parts of xterm.js's public API that are used here. A terminal is drawn on a canvas, so its DOM has no text. */
interface TerminalBuffer {
  length: number;
  baseY: number;
  cursorX: number;
  cursorY: number;
  getLine(
    index: number,
  ): { isWrapped: boolean; translateToString(trim: boolean, start?: number, end?: number): string } | undefined;
}

export interface Xterm {
  buffer: { active: TerminalBuffer };
  modes: { bracketedPasteMode: boolean };
  parser: {
    registerOscHandler(id: number, handler: (data: string) => boolean): unknown;
    registerCsiHandler(id: { prefix: string; final: string }, handler: (parameters: unknown[]) => boolean): unknown;
  };
  onLineFeed(listener: () => void): unknown;
  onWriteParsed(listener: () => void): unknown;
}

const linesQuoted = 8;

/** The xterm.js instance that VS Code keeps on a terminal's element, and removes when the terminal closes. */
export function xtermIn(wrapper: Element): Xterm | undefined {
  return (wrapper as { xterm?: Xterm }).xterm;
}

/** The lines from `first` to `last`, with those that only the window's width has broken joined again. */
function textBetween(buffer: TerminalBuffer, first: number, last: number, lastColumn?: number): string {
  let text = '';
  for (let index = first; index <= last; index++) {
    const line = buffer.getLine(index);
    if (index > first && !line?.isWrapped) text += '\n';
    text += line?.translateToString(true, 0, index === last ? lastColumn : undefined) ?? '';
  }
  return text;
}

/** The line that the cursor is on, as far as the cursor. */
export function lineOf({ buffer: { active: buffer } }: Xterm): string {
  const cursorLine = buffer.baseY + buffer.cursorY;
  let first = cursorLine;
  while (first > 0 && buffer.getLine(first)?.isWrapped) first--;
  // Cells that the cursor has only skipped hold no text.
  return textBetween(buffer, first, cursorLine, buffer.cursorX) || ' '.repeat(buffer.cursorX);
}

/** The last few lines that are not blank. */
export function lastLinesOf({ buffer: { active: buffer } }: Xterm): string[] {
  const text = textBetween(buffer, Math.max(0, buffer.baseY - linesQuoted), buffer.length - 1);
  return text
    .split('\n')
    .filter((line) => line.trim() !== '')
    .slice(-linesQuoted);
}

/** All of a terminal's text, or its cursor's line. */
export function readTerminal(wrapper: Element, part: 'terminalText' | 'terminalLine'): string | null {
  const xterm = xtermIn(wrapper);
  if (!xterm) return null;
  if (part === 'terminalLine') return lineOf(xterm);
  return textBetween(xterm.buffer.active, 0, xterm.buffer.active.length - 1).replace(/\n+$/, '');
}
