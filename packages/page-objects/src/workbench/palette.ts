import type { EditorFunction } from '@extest-ui/bridge';
import { error as seleniumErrors, Key } from 'selenium-webdriver';
import { currentCall } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { insertText, press, pressShortcut } from '../engine/keyboard';
import { tolerate } from '../engine/leniency';
import { checkUnambiguous } from '../engine/matching';
import { Miss, quote, quoteAll } from '../engine/miss';
import { observe } from '../engine/observe';
import { click } from '../engine/pointer';
import { isShownNow } from '../engine/read';
import { settle } from '../engine/settle';
import { currentWindow, locators } from '../engine/window';
import { type Pick, picksIn, quickInput, textFieldOf } from '../input/quick-picks';
import { matchCommands, type PaletteEntry } from './command-match';

const prefix = '>';

/** Presses F1 until the palette is open. A webview or a key binding of the focused view can swallow the first press. */
export async function openPalette({ selectText = false }: { selectText?: boolean } = {}): Promise<void> {
  const question = { op: 'focus', args: { select: selectText }, target: textFieldOf(quickInput()) } as const;
  const closed = new Miss('The command palette has not opened', { details: ['Is F1 bound to something else?'] });
  for (let leaveFocus = false; ; leaveFocus = true) {
    await pressShortcut(Key.F1, { leaveFocus });
    const opened = await observe(question, (text) => (typeof text === 'string' && text.startsWith(prefix)) || closed);
    if (opened === true) return;
    if (currentCall().expired) throw closed.with({ retry: 'untilDeadline' }).toError();
  }
}

/** The palette offers at most this many commands that are merely similar. */
const similarLimit = 5;

/**
 * Turns the palette's rows into entries to match against. Older versions of VS Code do not put a command's id on its
 * row, so the title is used as the id. In those versions a command that was found by its id is recognised by its
 * position: it comes first, with nothing highlighted, ahead of the merely similar commands.
 */
function entriesOf(picks: readonly Pick[], wanted: string): (PaletteEntry & { pick: Pick })[] {
  const isFiltered = picks.filter(({ values }) => values.highlighted === null).length <= similarLimit + 1;
  return picks.map((pick) => {
    const { id, detail, highlighted, heading, hasButtons } = pick.values;
    const isFoundById =
      isFiltered &&
      pick.index === 0 &&
      highlighted === null &&
      (!heading || locators().Input.headingsOfMatches.includes(heading));
    const fallbackId = hasButtons === null ? null : isFoundById ? wanted : pick.label;
    return { pick, label: pick.label, alias: detail, id: id ?? fallbackId, highlighted: highlighted !== null };
  });
}

function noSuchCommand(command: string, picks: readonly Pick[]): Miss {
  const offered = entriesOf(picks, command)
    .filter(({ id }) => id !== null)
    .map(({ label }) => label);
  return new Miss(`No command ${quote(command)} in the palette`, {
    details: [
      offered.length > 0 ? `It offers: ${quoteAll(offered)}` : 'It offers nothing for that text.',
      'The palette hides a command whose "when" or "enablement" is false. VSBrowser.instance.runCommand(id) runs any command.',
    ],
  });
}

const isBuiltIn: EditorFunction<[string], boolean> = async (vscode, id) => {
  const isContributed = vscode.extensions.all.some(({ packageJSON }) => {
    const { contributes } = packageJSON as { contributes?: { commands?: { command: string }[] } };
    return [contributes?.commands ?? []].flat().some(({ command }) => command === id);
  });
  return !isContributed && (await vscode.commands.getCommands()).includes(id);
};

/**
 * Runs a built-in command that the palette does not list, and resolves to whether it did. Suites set up the window with
 * such ids, and pass in ExTester because it runs whichever row is on top. An extension's command gets no such fallback:
 * its absence from the palette may be the bug under test.
 */
async function runIfBuiltIn(id: string): Promise<boolean> {
  if (!/^(workbench|editor|notifications)\.[\w.]+$/.test(id) || !currentWindow().bridge) return false;
  if (!(await inExtensionHost(isBuiltIn, [id]))) return false;
  tolerate({
    problem: `The palette has no command ${quote(id)}.`,
    fallback: 'It was run through the vscode API.',
    advice: 'VSBrowser.instance.runCommand(id) runs any command.',
  });
  // The command is not awaited, just as in the palette: it may be waiting for the user's answer.
  await inExtensionHost((vscode, command) => void vscode.commands.executeCommand(command), [id]);
  await settle({ mayRunExtension: true, command: id });
  return true;
}

/** Runs a command through the palette, with real input. */
export async function runFromPalette(command: string): Promise<void> {
  if (typeof command !== 'string' || command.replace(prefix, '').trim() === '') {
    throw new TypeError('executeCommand takes the title or the id of a command.');
  }
  const wanted = command.replace(/^>\s*/, '').trim();
  // The palette closes when anything takes the focus, as a webview does some time after its tab was clicked.
  while (!(await runUnlessClosed(wanted)));
}

/** One attempt to run the command. Resolves to false if the palette closed before the command could be clicked. */
async function runUnlessClosed(wanted: string): Promise<boolean> {
  const palette = quickInput();
  const hasClosed = async (): Promise<boolean> => !currentCall().expired && !(await isShownNow(palette));
  await openPalette({ selectText: true });
  await insertText(prefix + wanted);

  const picks = picksIn(palette);
  const found = await picks.watch(async (inView, isBusy) => {
    if (inView instanceof Miss) return inView;
    const best = matchCommands(entriesOf(inView, wanted), wanted);
    if (best.some(({ label, id }) => label === wanted || id === wanted)) return best;
    // The rows in view are sorted by recent use, and a better match may lie further down.
    const all = inView.at(-1)?.values.highlighted ? await picks.all() : inView;
    const matches = matchCommands(entriesOf(all, wanted), wanted);
    return matches.length > 0
      ? matches
      : noSuchCommand(wanted, all).with({ retry: isBusy ? 'untilDeadline' : 'untilQuiet' });
  });
  // Closes the palette after a failure, so that the next test does not find it open.
  const close = (): Promise<void> => press(textFieldOf(palette), Key.ESCAPE).catch(() => undefined);
  if (found instanceof Miss) {
    if (await hasClosed()) return false;
    const error = found.toError();
    await close();
    if (await runIfBuiltIn(wanted)) return true;
    throw error;
  }
  const commands = found.filter(({ id }, index) => found.findIndex((other) => other.id === id) === index);
  try {
    checkUnambiguous(
      wanted,
      commands.map(({ label }) => label),
      'Give the whole title with its category, or the id.',
    );
  } catch (error) {
    await close();
    throw error;
  }
  try {
    const { pick, id } = found[0] as (typeof found)[number];
    await click(pick.target, { mayRunExtension: true, command: id ?? undefined });
    return true;
  } catch (error) {
    // These errors mean that no click was made, so a retry cannot run the command twice.
    const { StaleElementReferenceError, ElementNotInteractableError } = seleniumErrors;
    const wasNotMade = error instanceof StaleElementReferenceError || error instanceof ElementNotInteractableError;
    if (wasNotMade && (await hasClosed())) return false;
    throw error;
  }
}
