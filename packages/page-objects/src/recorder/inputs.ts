// The palette, quick picks and input boxes, and the fields of webviews.
import { enclosing, type Entry, ofKind } from '../outline/entries';
import { literal } from '../outline/source-text';
import type { Scene } from './scene';
import type { Script } from './script';

/** The types of input whose value is the very keys that are typed. */
const typedInto = ['text', 'password', 'search', 'email', 'url', 'tel', 'number'];
const passwordVariable = 'process.env.TEST_PASSWORD';

/**
 * Whether the input is the command palette. Only the chosen command is recorded, since `executeCommand` does it all.
 */
export function isPalette({ label, values }: Entry, text: string | null | undefined = values.value): boolean {
  return !label && !values.message && (text?.startsWith('>') ?? false);
}

/** Records the choice of `pick` or, with none, the confirmation of the input by OK or Enter. */
export function chooseIn(script: Script, input: Entry, pick: Entry | undefined): boolean {
  if (isPalette(input)) {
    // A row with no id and no buttons is "No matching commands", which runs nothing.
    if (pick && (pick.values.id ?? pick.children.length > 0)) {
      const hasDuplicate = ofKind(input.children, 'pick').some(
        (other) => other !== pick && other.label === pick.label && other.values.id !== pick.values.id,
      );
      script.act(`new Workbench().executeCommand(${literal((hasDuplicate && pick.values.id) || pick.label)})`);
    }
  } else script.act(pick ? (script.reach(pick) as string) : `${script.reach(input)}.confirm()`);
  // A quick pick with checkboxes stays open after a choice.
  if (!pick?.values.checked) script.forget('input');
  return true;
}

/** The source of a field's text. A password is not recorded: the test reads it from the environment. */
function sourceOf(script: Script, value: string | null): string {
  if (value !== null) return literal(value);
  const known = script.known('password');
  if (known) return known;
  script.add('// A password was typed. It has not been written down.', undefined, 'comment');
  const variable = script.declare('password', ['', 'password'], passwordVariable);
  script.add(`ok(${variable}, 'Set TEST_PASSWORD.');`);
  return variable;
}

/** The text that a webview's field had before the typing that is under way. */
const textsBefore = new WeakMap<Script, string | null>();

export function recordFill(script: Script, { gesture: { before, value }, hit }: Scene<'fill'>): void {
  const input = hit?.kind === 'field' ? enclosing(hit, 'input') : undefined;
  if (input) {
    if (isPalette(input)) return;
    // Without its ">", the palette becomes Quick Open.
    if (isPalette(input, before)) script.declare('input', ['', 'input'], 'await new Workbench().openCommandPrompt()');
    const source = script.reach(input);
    return script.act(`${source}.setText(${sourceOf(script, value)})`, `fill ${source}`);
  }
  if (hit?.kind !== 'element') return; // Anywhere else, the keys are recorded instead.
  const { inputType } = hit.values;
  if (inputType && !typedInto.includes(inputType))
    return script.comment(`a change to an input of the type ${literal(inputType)}.`);
  const field = script.reach(hit);
  if (!field) return script.comment('typing into a field of a webview that nothing tells from the others.');
  const topic = `fill ${field}`;
  if (!script.retract(topic)) {
    script.retract(`focus ${hit.node}`);
    textsBefore.set(script, before);
  }
  const start = textsBefore.get(script) ?? '';
  const isAdded = value === null || value.startsWith(start);
  const keys = sourceOf(script, isAdded && value !== null ? value.slice(start.length) : value);
  const statements = [
    ...(isAdded ? [] : [`await ${field}.clear();`]),
    ...(keys === "''" ? [] : [`await ${field}.sendKeys(${keys});`]),
  ];
  if (statements.length > 0) script.add(statements.join('\n'), topic);
}

export function recordChoice(script: Script, { gesture, hit, place }: Scene<'choose'>): void {
  const field = hit?.kind === 'element' ? script.reach(hit) : undefined;
  // XPath has no way to escape a quote.
  const mark = ['"', "'"].find((each) => !gesture.option.includes(each));
  const option = literal(`.//option[normalize-space()=${mark}${gesture.option}${mark}]`);
  if (field && mark) script.act(`${field}.findElement(By.xpath(${option})).click()`, `choose ${field}`);
  else script.comment(`the choice of ${literal(gesture.option)} in ${place}.`);
}
