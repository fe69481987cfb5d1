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

/** The dialog ignores OK while it is still dealing with the press before. */
const mostClicks = 3;

/** The dialog looks at the path, then at its folder, and then lists that. These go the same way, behind them. */
const followLookUps: EditorFunction<[], void> = async ({ env, Uri, workspace }) => {
  const root = Uri.from({ scheme: env.remoteName ? 'vscode-remote' : 'vscode-userdata', path: '/' });
  for (let trips = 0; trips < 4; trips++) await workspace.fs.stat(root).then(undefined, () => undefined);
};

function isPath(text: string): boolean {
  return /^([/~]|[a-z]:[\\/])/i.test(text);
}

/** A file dialog shows at once, and puts its first folder back into the field when it has listed that. */
export async function untilListed(input: Target, text: string): Promise<void> {
  if (!isPath(text)) return;
  const { okButton, quickPickSelectAll } = locators().Input;
  const { ok, checkboxes } = await read(input, {
    ok: fields.shown(okButton),
    checkboxes: fields.shown(quickPickSelectAll),
  });
  if (!ok || checkboxes) return;
  const silence = new Miss('The file dialog has not listed its folder', { retry: 'untilDeadline' });
  orThrow(await picksIn(input).watch((rows) => rows instanceof Miss || rows.length > 0 || silence));
}

/** Until a file dialog has looked up what was typed, Enter only makes it look again. */
export async function untilLookedUp(text: string): Promise<void> {
  if (currentWindow().bridge && isPath(text)) await inExtensionHost(followLookUps, []);
}

/** Clicks OK for as long as the dialog stays open on that path. It answers no further question, such as whether to overwrite. */
export async function acceptPath(dialog: Target, path: string): Promise<void> {
  const { okButton, input } = locators().Input;
  const state = { button: fields.shown(okButton), text: fields.value(input) };
  const asks = (values?: Record<string, string | null>): boolean =>
    Boolean(values?.button && values.text?.startsWith(path));
  for (let clicks = 0; clicks < mostClicks && asks(await peek(dialog, state)); clicks++) {
    try {
      await click(dialog.part('OK button', okButton), { mayRunExtension: true });
    } catch (error) {
      // Enter has done it after all.
      if (!(error instanceof seleniumErrors.WebDriverError) || asks(await peek(dialog, state))) throw error;
    }
    await observe(
      { op: 'read', args: { fields: state }, target: dialog },
      (values) => values instanceof Miss || !asks(values) || new Miss('Still open'),
    );
  }
}
