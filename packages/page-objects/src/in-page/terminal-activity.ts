import { Blocked } from './dom';
import { pageId } from './nodes';
import type { TerminalState } from './protocol';
import { lastLinesOf, lineOf, type Xterm, xtermIn } from './terminal';

/** The OSC sequences by which a shell marks its prompts and commands: VS Code's own (633), and FinalTerm's (133). */
const markSequences = [633, 133];
const phases: Record<string, TerminalState['phase']> = { B: 'prompt', C: 'running', D: 'ended' };
const bracketedPaste = 2004;

/** Counts what a terminal is sent from now on. Each handler returns false, so that VS Code's own handler runs too. */
class Activity {
  readonly counts = { lines: 0, starts: 0, ends: 0, edits: 0 };
  phase: TerminalState['phase'];

  constructor(readonly xterm: Xterm) {
    const rowOf = (): number => xterm.buffer.active.baseY + xterm.buffer.active.cursorY;
    let row = rowOf();
    xterm.onLineFeed(() => this.counts.lines++);
    // The console of Windows may place the cursor instead of sending a line feed.
    xterm.onWriteParsed(() => {
      if (row !== rowOf()) this.counts.lines++;
      row = rowOf();
    });
    for (const sequence of markSequences) xterm.parser.registerOscHandler(sequence, (data) => this.#noteMark(data));
    xterm.parser.registerCsiHandler({ prefix: '?', final: 'h' }, (modes) => {
      if (modes.includes(bracketedPaste)) this.counts.edits++;
      return false;
    });
  }

  #noteMark(data: string): false {
    const phase = phases[data.split(';', 1)[0] ?? ''];
    if (phase === 'running') this.counts.starts++;
    if (phase === 'ended') this.counts.ends++;
    this.phase = phase ?? this.phase;
    return false;
  }
}

const watched = new WeakMap<Element, { id: string; activity: Activity }>();
const wrappers = new Map<string, WeakRef<Element>>();

/** Begins to watch the terminal, unless that has been done, and gives its id. */
export function watchTerminal(wrapper: Element): string {
  const xterm = xtermIn(wrapper);
  const known = watched.get(wrapper);
  if (!xterm) throw new Blocked({ kind: 'hidden' });
  if (known?.activity.xterm === xterm) return known.id;
  const id = `${pageId}:${wrappers.size}`;
  watched.set(wrapper, { id, activity: new Activity(xterm) });
  wrappers.set(id, new WeakRef(wrapper));
  return id;
}

export function terminalState(id: string): TerminalState | 'closed' | 'reloaded' {
  if (!wrappers.has(id)) return 'reloaded';
  const wrapper = wrappers.get(id)?.deref();
  const activity = wrapper && watched.get(wrapper)?.activity;
  if (!activity || xtermIn(wrapper) !== activity.xterm) return 'closed';
  const { xterm, counts, phase } = activity;
  return {
    ...counts,
    phase,
    isEditing: xterm.modes.bracketedPasteMode,
    line: lineOf(xterm),
    lastLines: lastLinesOf(xterm),
  };
}
