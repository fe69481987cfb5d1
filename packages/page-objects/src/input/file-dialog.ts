import type { EditorFunction } from '@extest-ui/bridge';
import { error as seleniumErrors } from 'selenium-webdriver';
import { inExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { Miss, orThrow } from '../engine/miss';
import { observe } from '../engine/observe';
import { click } from '../engine/pointer';
import { peek, read } from '../engine/read';
import type { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import { picksIn } from './quick-picks';

/** OK may need several clicks, since the dialog ignores it while still handling the previous Enter or click. */
const maxClicks = 3;

/**
 * Waits for the dialog's file system requests: it stats the path, stats its folder, and then lists the folder. The
 * requests made here take the same route, and so finish after the dialog's.
 */
const followLookUps: EditorFunction<[], void> = async ({ env, Uri, workspace }) => {
  const root = Uri.from({ scheme: env.remoteName ? 'vscode-remote' : 'vscode-userdata', path: '/' });
  for (let trips = 0; trips < 4; trips++) await workspace.fs.stat(root).then(undefined, () => undefined);
};

function isPath(text: string): boolean {
  return /^([/~]|[a-z]:[\\/])/i.test(text);
}

/**
 * If `text` is a path and the input is a file dialog, waits until the dialog has listed its first folder. The dialog
 * shows at once, but then writes that folder into its field, over anything that has been typed.
 */
export async function untilListed(input: Target, text: string): Promise<void> {
  if (!isPath(text)) return;
  const { okButton, quickPickSelectAll } = locators().Input;
  const { ok, checkboxes } = await read(input, {
    ok: fields.shown(okButton),
    checkboxes: fields.shown(quickPickSelectAll),
  });
  if (!ok || checkboxes) return;
  const notListed = new Miss('The file dialog has not listed its folder', { retry: 'untilDeadline' });
  orThrow(await picksIn(input).watch((rows) => rows instanceof Miss || rows.length > 0 || notListed));
}

/** If `text` is a path, waits until a file dialog has looked it up. Before then, Enter only repeats the look-up. */
export async function untilLookedUp(text: string): Promise<void> {
  if (currentWindow().bridge && isPath(text)) await inExtensionHost(followLookUps, []);
}

/**
 * Clicks OK while the dialog stays open on `path`. A follow-up question, such as whether to overwrite, is left
 * unanswered.
 */
export async function acceptPath(dialog: Target, path: string): Promise<void> {
  const { okButton, input } = locators().Input;
  const state = { button: fields.shown(okButton), text: fields.value(input) };
  const isOpenOnPath = (values?: Record<string, string | null>): boolean =>
    Boolean(values?.button && values.text?.startsWith(path));
  for (let clicks = 0; clicks < maxClicks && isOpenOnPath(await peek(dialog, state)); clicks++) {
    try {
      await click(dialog.part('OK button', okButton), { mayRunExtension: true });
    } catch (error) {
      // The click may fail because the earlier Enter has closed the dialog after all, which is no error.
      if (!(error instanceof seleniumErrors.WebDriverError) || isOpenOnPath(await peek(dialog, state))) throw error;
    }
    await observe(
      { op: 'read', args: { fields: state }, target: dialog },
      (values) => values instanceof Miss || !isOpenOnPath(values) || new Miss('Still open'),
    );
  }
}
