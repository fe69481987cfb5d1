import { fields } from '../engine/fields';
import { targetOf } from '../engine/live-element';
import { until } from '../engine/read';
import { InputBox } from '../input/input-box';
import { textFieldOf } from '../input/quick-picks';

/** The dialog shows a folder first. Once it has read that, it proposes a file name over whatever was typed. */
export async function saveDialog(): Promise<InputBox> {
  const dialog = await InputBox.create();
  await until(textFieldOf(targetOf(dialog)), fields.value(), (path) => /[^\\/]$/.test(path ?? ''), 'proposes no file');
  return dialog;
}
