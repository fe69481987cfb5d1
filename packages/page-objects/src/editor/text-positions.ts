/** A position in a document as the `vscode` API counts it: from 0, in UTF-16 units. */
export interface Position {
  line: number;
  character: number;
}

export interface Span {
  start: Position;
  end: Position;
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

/**
 * Maps each character offset in a line to the column that the status bar shows for it. Columns count from 1, and a tab
 * reaches the next tab stop.
 */
function columnsOf(line: string, tabSize: number): Map<number, number> {
  const columns = new Map([[0, 1]]);
  let character = 0;
  let width = 0;
  for (const codePoint of line) {
    character += codePoint.length;
    width += codePoint === '\t' ? tabSize - (width % tabSize) : 1;
    columns.set(character, width + 1);
  }
  return columns;
}

export function columnAt(line: string, character: number, tabSize: number): number {
  return [...columnsOf(line.slice(0, character), tabSize).values()].at(-1) ?? 1;
}

export function lineNumbered(lines: readonly string[], line: number): string {
  const text = lines[line - 1];
  if (text === undefined)
    throw new RangeError(`Line ${line} does not exist. The document has lines 1 to ${lines.length}.`);
  return text;
}

/** Converts a line and column, as the status bar shows them, to a position of the `vscode` API. */
export function positionAt(lines: readonly string[], line: number, column: number, tabSize: number): Position {
  const columns = [...columnsOf(lineNumbered(lines, line), tabSize)];
  const [character] = columns.find(([, candidate]) => candidate === column) ?? [];
  if (character !== undefined) return { line: line - 1, character };
  const last = columns.at(-1)?.[1] ?? 1;
  const next =
    Number.isInteger(column) && column > 1 ? columns.find(([, candidate]) => candidate > column)?.[1] : undefined;
  const reason = next ? `It lies inside a tab, which ends at column ${next}.` : `The line has columns 1 to ${last}.`;
  throw new RangeError(`Column ${column} does not exist on line ${line}. ${reason}`);
}

/**
 * Finds the nth occurrence of a text, or the last if there are fewer. An empty text is found at the start of the
 * document.
 */
export function findOccurrence(
  lines: readonly string[],
  wanted: string,
  occurrence: number,
): { span: Span; occurrence: number } | undefined {
  if (!Number.isInteger(occurrence) || occurrence < 1)
    throw new RangeError(`Occurrences are counted from 1, not ${occurrence}.`);
  const text = lines.join('\n');
  const needle = linesOf(wanted).join('\n');
  let offset = -1;
  let count = 0;
  for (let next = text.indexOf(needle); count < occurrence && next >= 0; count++) {
    offset = next;
    next = text.indexOf(needle, offset + needle.length);
  }
  if (offset < 0) return undefined;
  const positionOf = (end: number): Position => {
    const before = text.slice(0, end).split('\n');
    return { line: before.length - 1, character: before.at(-1)?.length ?? 0 };
  };
  return { span: { start: positionOf(offset), end: positionOf(offset + needle.length) }, occurrence: count };
}
