// What a text editor draws on a line, beyond the document's text.
import { Collection, unlessAbsent } from '../engine/collection';
import { boxOf, fields } from '../engine/fields';
import { Miss } from '../engine/miss';
import { observe } from '../engine/observe';
import { expectEffects } from '../engine/settle';
import type { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import type { Decoration, RenderedLine } from '../in-page/protocol';
import { providerTimeLeft, hasProvided, type ProvidedKind } from './providers';
import { scrollToLine } from './scrolling';
import { codeEditorIn, textModel } from './text-model';
import { lineNumbered, linesOf, placeAt } from './text-positions';

/** VS Code draws only the start of a very long line, and has signs of its own for some characters. */
const comparedLength = 500;

function letters(text: string): string {
  return text.replace(/\s/g, '');
}

function comparable(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, '').slice(0, comparedLength);
}

/**
 * Scrolls to the line, and gives what `pick` takes from it. An empty list waits for a quiet window.
 * @param patienceEndsAt until then, it waits even in a quiet one
 */
async function fromLine<T>(
  pane: Target,
  line: number,
  pick: (drawn: RenderedLine) => T[],
  patienceEndsAt = 0,
): Promise<T[]> {
  // The bridge would throw for a line that does not exist, in words that do not say so.
  lineNumbered(linesOf((await textModel(pane)).text), line);
  const text = lineNumbered(linesOf((await scrollToLine(pane, line)).text), line);
  // What has just come into view may be all that an extension decorates.
  expectEffects();
  const none = new Miss('None', { isItem: true });
  const unseen = new Miss(`The editor does not show line ${line}`, {
    details: ['Lines are told by their numbers, so "editor.lineNumbers" has to be "on". It may also be folded away.'],
  });
  const found = await observe({ op: 'renderedLine', args: { line }, target: codeEditorIn(pane) }, (drawn) => {
    if (drawn instanceof Miss) return drawn;
    if (!drawn || comparable(drawn.tokens.map((token) => token.text).join('')) !== comparable(text)) return unseen;
    const picked = pick(drawn);
    return picked.length > 0
      ? picked
      : none.with({ retry: Date.now() < patienceEndsAt ? 'untilDeadline' : 'untilQuiet' });
  });
  return unlessAbsent(found) ?? [];
}

export function decorationsOn(pane: Target, line: number): Promise<Decoration[]> {
  return fromLine(pane, line, ({ decorations }) => decorations);
}

/** What the line shows of a provider's results. If that is nothing, and the provider has some for the line, it waits. */
export async function providedOn<Kind extends ProvidedKind>(
  pane: Target,
  line: number,
  kind: Kind,
): Promise<RenderedLine[Kind][number][]> {
  const pick = (drawn: RenderedLine): RenderedLine[Kind][number][] => drawn[kind];
  const shown = await fromLine(pane, line, pick);
  if (shown.length > 0 || !(await hasProvided(kind, (await textModel(pane)).uri, line))) return shown;
  return currentWindow().clock.stoppedDuring(() => fromLine(pane, line, pick, Date.now() + providerTimeLeft()));
}

/** The drawn line has other white space than the document, so the place is found by counting all else. */
export async function tokenColorAt(pane: Target, line: number, column: number): Promise<string> {
  const { text, tabSize } = await textModel(pane);
  const { character } = placeAt(linesOf(text), line, column, tabSize);
  const ofLine = lineNumbered(linesOf(text), line);
  if (letters(ofLine.charAt(character)) === '')
    throw new RangeError(
      `There is no token at line ${line}, column ${column}: that is white space, or the line's end.`,
    );
  const colors = await fromLine(pane, line, ({ tokens }) =>
    tokens.flatMap((token) => token.text.split('').map(() => token.color)),
  );
  const color = colors[letters(ofLine.slice(0, character)).length];
  if (!color) throw new RangeError(`VS Code does not draw line ${line} as far as column ${column}.`);
  return color;
}

export async function ghostTextIn(pane: Target): Promise<string | undefined> {
  const { ghostText, ghostLine } = locators().TextEditor;
  const pieceFields = { label: fields.joinedText({ xpath: '.' }), box: fields.box() };
  const list = (each: typeof ghostText): Collection<typeof pieceFields> =>
    new Collection({
      owner: pane,
      noun: 'ghost text',
      each,
      fields: pieceFields,
      identity: 'node',
      includeHidden: true,
    });
  const inline = await list(ghostText).all();
  const further = await list(ghostLine).now();
  const inOrder = inline.toSorted((first, second) => boxOf(first.values.box).y - boxOf(second.values.box).y);
  const lines = [inOrder.map(({ label }) => label).join(''), ...further.map(({ label }) => label)];
  return lines.join('\n').replaceAll('\u00a0', ' ') || undefined;
}
