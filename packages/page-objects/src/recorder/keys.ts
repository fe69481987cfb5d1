// Turns a recorded key press into a statement.
import { enclosing, type Entry, ofKind } from '../outline/entries';
import { literal } from '../outline/source-text';
import { acceptSuggestion, callOn, dismissMenu, selectInMenu, recordUse } from './clicks';
import { chooseIn, isPalette } from './inputs';
import type { Scene } from './scene';
import type { Script } from './script';
import { isChord, isShortcut, type Piece, pieceOf, sourceOfKey, sourceOfModifier, type Stroke } from './strokes';
import { TerminalLine } from './terminal-line';

export class Keyboard {
  /** The keys that the last statement types, so that further keys can be merged into it. */
  #pieces: Piece[] = [];
  readonly #terminalLine = new TerminalLine();

  constructor(private readonly script: Script) {}

  record(scene: Scene<'key'>): void {
    const { gesture: stroke, hit, place } = scene;
    if ((stroke.key === 'F1' && stroke.modifiers.length === 0) || isChord(stroke, /^p$/, 'SHIFT'))
      return this.script.forget('input');
    const owner = enclosing(hit, 'dialog', 'menu', 'menu bar', 'input', 'element', 'terminal', 'text editor');
    if (owner && this.#recordIn(owner, scene)) return;
    if (isChord(stroke, /^[cxv]$/)) return this.script.comment('a use of the clipboard, which tests leave alone.');
    if (!isShortcut(stroke) && !enclosing(hit, 'item') && hit?.kind !== 'section')
      return this.script.comment(`typing into ${place.replace(/ ".*/, '')}, which no page object reaches.`, 'typing');
    if (
      stroke.modifiers.length > 0 ||
      !this.#type('VSBrowser.instance.driver.actions()', 'sendKeys', stroke, '.perform()')
    )
      this.#pressAnywhere(stroke);
  }

  /** Says whether the key has been dealt with. */
  #recordIn(owner: Entry, { gesture: stroke, hit, all }: Scene<'key'>): boolean {
    const { script } = this;
    const plain = stroke.modifiers.length === 0 ? stroke.key : '';
    const focused = (kind: string): Entry | undefined => ofKind(all, kind).findLast(({ values }) => values.focused);
    switch (owner.kind) {
      case 'dialog': {
        const button = /^(Enter| )$/.test(plain) ? focused('dialog button') : undefined;
        return button ? recordUse(script, button) : plain !== 'Escape' || callOn(script, owner, 'close()');
      }
      case 'menu':
      case 'menu bar': {
        const item = plain === 'Enter' ? focused('menu item') : undefined;
        return item ? selectInMenu(script, item) : plain !== 'Escape' || dismissMenu(script);
      }
      case 'input':
        return this.#recordInInput(owner, plain, focused('pick'), hit?.kind === 'field');
      case 'element':
        return this.#recordInWebview(owner, stroke);
      case 'terminal':
        return this.#terminalLine.record(script, owner, stroke);
      default: {
        if (hit?.kind !== 'text area' || isChord(stroke, /^[cxv]$/)) return false;
        if (isChord(stroke, /^s$/)) return callOn(script, owner, 'save()');
        const suggestion = focused('suggestion');
        if (suggestion && /^(Enter|Tab)$/.test(plain)) return acceptSuggestion(script, suggestion);
        // These move in the list of suggestions, which may not be there yet when the test runs.
        if (suggestion && /^(Arrow|Page)(Up|Down)$/.test(plain)) return true;
        return this.#type(script.reach(owner), 'typeText', stroke);
      }
    }
  }

  /** An input's text is recorded as a whole, so only the keys that choose or cancel count here. */
  #recordInInput(input: Entry, key: string, pick: Entry | undefined, isInField: boolean): boolean {
    if (key === 'Enter') return chooseIn(this.script, input, pick?.values.checked ? undefined : pick);
    if (key === ' ' && pick?.values.checked && !isInField) return chooseIn(this.script, input, pick);
    if (key === 'Escape' && !isPalette(input)) callOn(this.script, input, 'cancel()');
    if (key === 'Escape') this.script.forget('input');
    return true;
  }

  #recordInWebview(element: Entry, stroke: Stroke): boolean {
    const { value, secret, tag } = element.values;
    const endsEditing = stroke.key === 'Escape' || (stroke.key === 'Enter' && (tag === 'input' || isShortcut(stroke)));
    const isField = value !== null || secret !== null;
    // A field's text is recorded as a whole, and each call focuses its own element.
    if (
      stroke.key === 'Tab' ||
      (isField && !endsEditing && (!isShortcut(stroke) || isChord(stroke, /^([acvxyz]|Arrow.*|Backspace|Delete)$/)))
    )
      return true;
    return this.#type(this.script.reach(tag === 'body' ? element.parent : element), 'sendKeys', stroke);
  }

  #type(receiver: string | undefined, method: string, stroke: Stroke, ending: string = ''): boolean {
    const piece = pieceOf(stroke);
    if (!receiver || !piece) return false;
    const topic = `${receiver}.${method}`;
    if (!this.script.retract(topic)) this.#pieces = [];
    const last = this.#pieces.at(-1);
    // A typo that Backspace corrects at once is left out. A bracket is kept, since the editor may have closed it. So is
    // the first character, which may have replaced a selection.
    const isBackspace = 'source' in piece && piece.source === 'Key.BACK_SPACE';
    if (last && 'text' in last && isBackspace && /.[\p{L}\p{N}]$/u.test(last.text))
      last.text = last.text.replace(/.$/u, '');
    else if (last && 'text' in last && 'text' in piece) last.text += piece.text;
    else this.#pieces.push(piece);
    const sources = this.#pieces.flatMap((each) =>
      'source' in each ? each.source : each.text ? literal(each.text) : [],
    );
    if (sources.length > 0) this.script.act(`${topic}(${sources.join(' + ')})${ending}`, topic);
    return true;
  }

  /** For a key that goes to whatever has the focus. */
  #pressAnywhere(stroke: Stroke): void {
    const key = sourceOfKey(stroke.key);
    if (!key) return this.script.comment(`the key ${literal(stroke.key)}.`);
    const modifiers = stroke.modifiers.map(sourceOfModifier);
    const calls = [
      ...modifiers.map((name) => `keyDown(${name})`),
      `sendKeys(${key})`,
      ...modifiers.map((name) => `keyUp(${name})`),
    ];
    this.script.act(`VSBrowser.instance.driver.actions().${calls.join('.')}.perform()`);
  }
}
