import { Key } from 'selenium-webdriver';
import { currentCall } from '../engine/call';
import { insertText, press, pressShortcut } from '../engine/keyboard';
import { Miss, quote, quoteAll } from '../engine/miss';
import { observe } from '../engine/observe';
import { click } from '../engine/pointer';
import { type Pick, picksIn, quickInput, textFieldOf } from '../input/quick-picks';
import { matchCommand } from './command-match';

const prefix = '>';

/** Presses F1 until the palette is open. A webview or a key binding of the focused view can swallow the first press. */
export async function openPalette({ selectText = false }: { selectText?: boolean } = {}): Promise<void> {
  const question = { op: 'focus', args: { select: selectText }, target: textFieldOf(quickInput()) } as const;
  const closed = new Miss('The command palette has not opened', { details: ['Is F1 bound to something else?'] });
  for (let leaveFocus = false; ; leaveFocus = true) {
    await pressShortcut(Key.F1, { leaveFocus });
    const opened = await observe(question, (text) => (typeof text === 'string' && text.startsWith(prefix)) || closed);
    if (opened === true) return;
    if (currentCall().expired) throw closed.with({ patience: 'full' }).toError();
  }
}

function bestOf(picks: readonly Pick[], command: string): Pick | undefined {
  const entries = picks.map((pick) => {
    const { id, detail, highlighted } = pick.values;
    return { pick, label: pick.label, alias: detail, id, highlighted: highlighted !== null };
  });
  return matchCommand(entries, command)?.pick;
}

function noSuchCommand(command: string, picks: readonly Pick[]): Miss {
  const offered = picks.filter(({ values }) => values.id !== null).map(({ label }) => label);
  return new Miss(`No command ${quote(command)} in the palette`, {
    details: [
      offered.length > 0 ? `It offers: ${quoteAll(offered)}` : 'It offers nothing for that text.',
      'The palette hides a command whose "when" or "enablement" is false. VSBrowser.instance.runCommand(id) runs any command.',
    ],
  });
}

/** Runs a command through the palette, with real input. */
export async function runFromPalette(command: string): Promise<void> {
  if (typeof command !== 'string' || command.replace(prefix, '').trim() === '') {
    throw new TypeError('executeCommand takes the title or the id of a command.');
  }
  const wanted = command.replace(/^>\s*/, '').trim();
  const palette = quickInput();
  await openPalette({ selectText: true });
  await insertText(prefix + wanted);

  const picks = picksIn(palette);
  const found = await picks.watch(async (inView, isBusy) => {
    if (inView instanceof Miss) return inView;
    const best = bestOf(inView, wanted);
    if (best && (best.label === wanted || best.values.id === wanted)) return best;
    // The rows in view are sorted by recent use, and a better match may lie further down.
    const all = inView.at(-1)?.values.highlighted ? await picks.all() : inView;
    return bestOf(all, wanted) ?? noSuchCommand(wanted, all).with({ patience: isBusy ? 'full' : 'brief' });
  });
  if (found instanceof Miss) {
    const error = found.toError();
    await press(textFieldOf(palette), Key.ESCAPE).catch(() => undefined); // The next test should not find it open.
    throw error;
  }
  await click(found.target, { openEnded: true, command: found.values.id ?? undefined });
}
