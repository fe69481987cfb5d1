import { currentCall } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { nodeOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { isShownNow, readText, until } from '../engine/read';
import { settle } from '../engine/settle';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';

function optionsIn(box: Target): Collection<Record<'label' | 'disabled', Field>> {
  const optionFields = { label: fields.value(), disabled: fields.attribute('disabled') };
  const include = ({ disabled }: { disabled: string | null }): boolean => disabled === null;
  return new Collection({
    owner: box,
    noun: 'option',
    each: locators().SelectBox.option,
    fields: optionFields,
    includeHidden: true,
    include,
  });
}

export async function optionsOf(box: Target): Promise<string[]> {
  return (await optionsIn(box).all()).map(({ label }) => label);
}

export function chosenIn(box: Target): Promise<string> {
  return readText(box, fields.value());
}

/**
 * Opens the drop-down and clicks an option. The drop-down closes when anything else takes the focus, as a view does
 * once it has loaded, so this retries until the click is made.
 */
async function pickFromDropDown(box: Target, label: string): Promise<void> {
  const { dropDown, row, rowText } = locators().SelectBox;
  for (;;) {
    const list = Target.inWorkbench('drop-down', dropDown, { closable: true });
    const rowFields = { label: fields.text(rowText) };
    const rows = new Collection({ owner: list, noun: 'option', each: row, fields: rowFields, virtual: 'list' });
    await click(box);
    try {
      return await click((await rows.get(label)).target, { mayRunExtension: true });
    } catch (error) {
      if (currentCall().expired || (await isShownNow(list))) throw error;
    }
  }
}

/** Opens a select box and clicks an option. Resolves to false if that option was selected already. */
export async function choose(
  box: Target,
  option: string,
  { isNativeOnMac = true }: { isNativeOnMac?: boolean } = {},
): Promise<boolean> {
  const { label, target } = await optionsIn(box).get(option);
  if ((await chosenIn(box)) === label) return false;
  if (process.platform === 'darwin' && isNativeOnMac) {
    // On macOS the list is a native one with no DOM. WebDriver's click on an option selects it without opening the
    // list.
    await (await nodeOf(target)).click();
    await settle({ mayRunExtension: true });
  } else {
    await pickFromDropDown(box, label);
  }
  await until(box, fields.value(), (value) => value === label, 'has not taken the option');
  return true;
}
