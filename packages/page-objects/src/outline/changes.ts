interface Line {
  text: string;
  /** The lines that this line is indented beneath, the outermost first. */
  outer: Line[];
  isInOther: boolean;
}

function indentOf(text: string): number {
  return text.search(/\S|$/);
}

function linesOf(snapshot: string, other: string): Line[] {
  const unmatched = other.split('\n');
  let outer: Line[] = [];
  return snapshot.split('\n').map((text) => {
    const match = unmatched.indexOf(text);
    if (match >= 0) unmatched.splice(match, 1);
    const line = { text, outer: outer.filter((above) => indentOf(above.text) < indentOf(text)), isInOther: match >= 0 };
    outer = [...line.outer, line];
    return line;
  });
}

/**
 * The difference between two text snapshots, or `''` if there is none. First come the removed lines, without those
 * nested in them. Then come the added lines, each beneath its enclosing lines, which may declare its variables.
 */
export function changesBetween(before: string, after: string): string {
  const gone = linesOf(before, after).filter(
    ({ isInOther, outer }) => !isInOther && outer.every((line) => line.isInOther),
  );
  const now = linesOf(after, before);
  const shown = new Set(now.flatMap((line) => (line.isInOther ? [] : [line, ...line.outer])));
  const come = now.filter((line) => shown.has(line)).map(({ text, isInOther }) => `${isInOther ? ' ' : '+'} ${text}`);
  return [...gone.map(({ text }) => `- ${text}`), ...come].join('\n');
}
