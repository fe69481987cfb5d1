// VS Code shows no sign that it is waiting for a provider. So when an editor shows nothing, we query the provider
// ourselves to learn whether there is anything to wait for.
import type { EditorFunction } from '@extest-ui/bridge';
import type { CodeLens, FoldingRange, InlayHint, Range } from 'vscode';
import { currentCall } from '../engine/call';
import { currentHost } from '../engine/extension-host';
import { currentWindow } from '../engine/window';
import { raceTimeout } from '../engine/race-timeout';

export interface ProvidedLens {
  line: number;
  title: string;
  isInView: boolean;
}

export type ProvidedKind = 'inlayHints' | 'squiggles' | 'highlights' | 'swatches' | 'links' | 'folding';

const providerTimeout = 5000;

const provideLenses: EditorFunction<[string], ProvidedLens[]> = async (vscode, uri) => {
  const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
  if (!editor || !vscode.workspace.getConfiguration('editor', editor.document).get('codeLens')) return [];
  const command = 'vscode.executeCodeLensProvider';
  const lenses = await vscode.commands.executeCommand<CodeLens[]>(
    command,
    editor.document.uri,
    Number.MAX_SAFE_INTEGER,
  );
  return lenses.flatMap(({ range: { start }, command }) => {
    const isInView = editor.visibleRanges.some(
      (range) => range.start.line <= start.line && start.line <= range.end.line,
    );
    return command?.command ? { line: start.line + 1, title: command.title, isInView } : [];
  });
};

/**
 * Returns the start line of each provider result that touches `line`, or nothing if a setting hides that kind of
 * result. Lines count from 0.
 */
const provideForLine: EditorFunction<[ProvidedKind, string, number], number[]> = async (vscode, kind, uri, line) => {
  const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
  if (!editor) return [];
  const { document, selection } = editor;
  const setting = {
    inlayHints: 'inlayHints.enabled',
    squiggles: 'renderValidationDecorations',
    highlights: 'occurrencesHighlight',
    swatches: 'colorDecorators',
    links: 'links',
    folding: 'folding',
  }[kind];
  if (/^(off|false)/.test(String(vscode.workspace.getConfiguration('editor', document).get(setting)))) return [];
  const run = async <Result = { range: Range }>(name: string, ...args: unknown[]): Promise<Result[]> =>
    (await vscode.commands.executeCommand<Result[] | undefined>(`vscode.execute${name}`, document.uri, ...args)) ?? [];
  if (kind === 'folding')
    return (await run<FoldingRange>('FoldingRangeProvider')).flatMap(({ start }) => (start === line ? start : []));
  if (kind === 'inlayHints') {
    const hints = await run<InlayHint>('InlayHintProvider', document.lineAt(line).rangeIncludingLineBreak);
    return hints.flatMap(({ position }) => (position.line === line ? line : []));
  }
  const results =
    kind === 'squiggles'
      ? vscode.languages.getDiagnostics(document.uri)
      : kind === 'highlights'
        ? await run('DocumentHighlights', selection.active)
        : await run(kind === 'links' ? 'LinkProvider' : 'DocumentColorProvider');
  return results.flatMap(({ range: { start, end } }) => (start.line <= line && line <= end.line ? start.line : []));
};

/**
 * Runs a provider query in the extension host. A provider that fails or is too slow gives `[]`, since the editor has
 * nothing to show for it either.
 */
async function queryProvider<Args extends unknown[], Thing>(
  fn: EditorFunction<Args, Thing[]>,
  ...args: Args
): Promise<Thing[]> {
  const answer = (await currentHost()).evaluate(fn, ...args).catch(() => []);
  return currentWindow().clock.stoppedDuring(() => raceTimeout(providerTimeLeft(), answer, []));
}

/** How long a provider gets to answer, and the editor to draw the answer. */
export function providerTimeLeft(): number {
  return Math.min(providerTimeout, currentCall().timeLeft / 2);
}

export function providedLenses(uri: string): Promise<ProvidedLens[]> {
  return queryProvider(provideLenses, uri);
}

export async function hasProvided(kind: ProvidedKind, uri: string, line: number): Promise<boolean> {
  return (await queryProvider(provideForLine, kind, uri, line - 1)).length > 0;
}
