import { fields } from '../engine/fields';
import { targetOf } from '../engine/live-element';
import { until } from '../engine/read';
import { InputBox } from '../input/input-box';
import { textFieldOf } from '../input/quick-picks';

/**
 * Waits until the Save As dialog proposes a file name. The dialog first shows only a folder, and once it has read that
 * folder, it overwrites whatever has been typed.
 */
export async function saveDialog(): Promise<InputBox> {
  const dialog = await InputBox.create();
  await until(textFieldOf(targetOf(dialog)), fields.value(), (path) => /[^\\/]$/.test(path ?? ''), 'proposes no file');
  return dialog;
}
