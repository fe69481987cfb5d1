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
import { lineNumbered, linesOf, positionAt } from './text-positions';

/**
 * How many characters of a drawn line are compared with the document. VS Code draws only the start of a very long line.
 */
const comparedLength = 500;

function withoutWhiteSpace(text: string): string {
  return text.replace(/\s/g, '');
}

/** Keeps only letters and digits, since VS Code draws symbols of its own in place of some other characters. */
function comparable(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, '').slice(0, comparedLength);
}

/**
 * Scrolls to a line, and returns what `pick` takes from its rendering. An empty result is retried until the window is
 * quiet.
 * @param retryUntil a timestamp until which an empty result is retried even in a quiet window
 */
async function fromLine<T>(
  pane: Target,
  line: number,
  pick: (drawn: RenderedLine) => T[],
  retryUntil = 0,
): Promise<T[]> {
  // Check the line first: for one that does not exist, the bridge would throw an error that does not say so.
  lineNumbered(linesOf((await textModel(pane)).text), line);
  const text = lineNumbered(linesOf((await scrollToLine(pane, line)).text), line);
  // An extension may decorate only the visible lines, and so needs a moment after the scroll.
  expectEffects();
  const none = new Miss('None', { isItem: true });
  const notShown = new Miss(`The editor does not show line ${line}`, {
    details: ['Lines are told by their numbers, so "editor.lineNumbers" has to be "on". It may also be folded away.'],
  });
  const found = await observe({ op: 'renderedLine', args: { line }, target: codeEditorIn(pane) }, (drawn) => {
    if (drawn instanceof Miss) return drawn;
    if (!drawn || comparable(drawn.tokens.map((token) => token.text).join('')) !== comparable(text)) return notShown;
    const picked = pick(drawn);
    return picked.length > 0 ? picked : none.with({ retry: Date.now() < retryUntil ? 'untilDeadline' : 'untilQuiet' });
  });
  return unlessAbsent(found) ?? [];
}

export function decorationsOn(pane: Target, line: number): Promise<Decoration[]> {
  return fromLine(pane, line, ({ decorations }) => decorations);
}

/**
 * What a line shows of a provider's results. If it shows none although the provider has some for the line, this waits
 * for them to be drawn.
 */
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

/**
 * The colour of one character. The drawn line's white space differs from the document's, so the character is found by
 * counting only what is not white space.
 */
export async function tokenColorAt(pane: Target, line: number, column: number): Promise<string> {
  const { text, tabSize } = await textModel(pane);
  const { character } = positionAt(linesOf(text), line, column, tabSize);
  const ofLine = lineNumbered(linesOf(text), line);
  if (withoutWhiteSpace(ofLine.charAt(character)) === '')
    throw new RangeError(
      `There is no token at line ${line}, column ${column}: that is white space, or the line's end.`,
    );
  const colors = await fromLine(pane, line, ({ tokens }) =>
    tokens.flatMap((token) => token.text.split('').map(() => token.color)),
  );
  const color = colors[withoutWhiteSpace(ofLine.slice(0, character)).length];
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
