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

/** All of a terminal's text, or the line that the cursor is on as far as the cursor. */
export function readTerminal(wrapper: Element, part: 'terminalText' | 'terminalLine'): string | null {
  const buffer = (wrapper as { xterm?: { buffer: { active: TerminalBuffer } } }).xterm?.buffer.active;
  if (!buffer) return null;
  if (part === 'terminalText') return textBetween(buffer, 0, buffer.length - 1).replace(/\n+$/, '');
  const cursorLine = buffer.baseY + buffer.cursorY;
  let first = cursorLine;
  while (first > 0 && buffer.getLine(first)?.isWrapped) first--;
  return textBetween(buffer, first, cursorLine, buffer.cursorX);
}
