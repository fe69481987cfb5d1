// Writes the assertions for an element that was picked with the recorder's Assert button.
import { enclosing, type Entry, flattened, ofKind, wholeLabelOf } from '../outline/entries';
import { expressionOf } from '../outline/expressions';
import { literal } from '../outline/source-text';
import type { Script } from './script';

/** A method of the entry's page object, and the source of what it should give. */
type Expectation = [method: string, expected: string];

/** A document is compared as a whole up to this many characters, and otherwise only the line that was picked. */
const shortDocument = 300;

/** The entry that was hit, or its nearest ancestor that has a page object. */
export function pickedEntry(hit: Entry | undefined): Entry | undefined {
  if (hit?.kind === 'search' || hit?.kind === 'source control') return hit.parent;
  const gives = hit && expressionOf(hit)?.gives;
  return !hit || (gives && gives !== 'action') ? hit : pickedEntry(hit.parent);
}

function expectationsOf(entry: Entry): Expectation[] {
  const { kind, label, values } = entry;
  const text = (method: string, value: string | null | undefined): Expectation[] =>
    value ? [[method, literal(value)]] : [];
  switch (kind) {
    case 'notification':
      return text('getMessage()', label);
    case 'dialog':
      return [...text('getMessage()', label), ...(values.detail === label ? [] : text('getDetails()', values.detail))];
    case 'input':
      return [
        ...text('getTitle()', label),
        ...text('getText()', values.value),
        ...text('getMessage()', values.message),
      ];
    case 'item':
      return [
        ...text('getLabel()', wholeLabelOf(entry)),
        ...text('getDescription()', values.description),
        ...(values.checked ? [['isChecked()', values.checked] as Expectation] : []),
      ];
    case 'view':
      return [['getBadge()', values.badge ? literal(values.badge) : 'undefined']];
    case 'tab':
      return [...text('getTitle()', label), ['isSelected()', String(values.active !== null)]];
    case 'problem':
      return text('getLabel()', label);
    case 'status item':
      return values.text ? [['getText()', literal(values.text)]] : text("getAttribute('aria-label')", label);
    case 'element':
      if (values.checked) return [['isSelected()', values.checked]];
      if (values.ariaChecked) return text("getAttribute('aria-checked')", values.ariaChecked);
      if (values.value !== null && /^(input|select|textarea)$/.test(values.tag ?? ''))
        return [["getAttribute('value')", literal(values.value ?? '')]];
      return values.disabled ? [['isEnabled()', 'false']] : text('getText()', values.shownText);
    default:
      return kind.endsWith('action') ? [['isEnabled()', String(!values.disabled)]] : [];
  }
}

function expectLabels(script: Script, list: string, entries: readonly Entry[]): void {
  const expected = entries.map(wholeLabelOf).map(literal);
  script.assert(
    [
      '{',
      `  const labels = await Promise.all((await ${list}).map((item) => item.getLabel()));`,
      `  deepStrictEqual(labels, [${expected.join(', ')}]);`,
      '}',
    ].join('\n'),
  );
}

/**
 * Adds the assertions for a picked entry. Returns false if no page object can read it.
 * @param text the text of the editor or terminal that was picked, which the DOM does not have
 */
export function recordAssertion(script: Script, hit: Entry | undefined, text: string | undefined): boolean {
  const picked = pickedEntry(hit);
  const source = script.reach(picked);
  if (!hit || !picked || !source) return false;
  const line = enclosing(hit, 'line');
  const picks = ofKind(picked.children, 'pick');
  if (picked.kind === 'section')
    expectLabels(script, `${source}.getVisibleItems()`, ofKind(flattened(picked.children), 'item'));
  else if (picked.kind === 'menu') expectLabels(script, `${source}.getItems()`, picked.children);
  else if (picks.length > 0 && enclosing(hit, 'pick')) expectLabels(script, `${source}.getQuickPicks()`, picks);
  else if (picked.kind === 'text editor' && text !== undefined) {
    const number = text.length > shortDocument ? Number(line?.values.number ?? 1) : undefined;
    const [method, expected] = number
      ? [`getTextAtLine(${number})`, text.split(/\r?\n/)[number - 1] ?? '']
      : ['getText()', text];
    script.assert(`strictEqual(await ${source}.${method}, ${literal(expected)})`);
  } else if (picked.kind === 'output' || picked.kind === 'terminal') {
    // A terminal's last line is its prompt.
    const wanted =
      picked.kind === 'terminal'
        ? text?.trimEnd().split('\n').at(-2)?.trim()
        : (line ?? picked.children.findLast(({ label }) => label))?.label;
    if (!wanted) return false;
    const search =
      picked.kind === 'terminal'
        ? `.split('\\n').some((line) => line.trim() === ${literal(wanted)})`
        : `.includes(${literal(wanted)})`;
    script.assert(`ok((await ${source}.getText())${search}, ${literal(`The ${picked.kind} lacks that line.`)})`);
  } else {
    const expectations = expectationsOf(picked);
    for (const [method, expected] of expectations) script.assert(`strictEqual(await ${source}.${method}, ${expected})`);
    if (expectations.length === 0) script.assert(`ok(await ${source}.isDisplayed())`);
  }
  return true;
}
