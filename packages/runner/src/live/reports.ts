// Test results and the editor's logs as plain text, for coding agents.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isWorkbenchNoise, readConsole, type Session } from '@extest-ui/session';
import { glob } from 'glob';
import { messageBesideDiff } from '../report/errors';
import type { Failure, Results } from '../report/results';
import { describeCounts } from '../report/summary';

/** A snapshot costs an agent a thousand tokens, so failures that show the same screen share one. */
const sameScreen = 'On screen: the same as for the failure before.';
const linesShown = 60;

function describeFailure(
  { message, diff, stack, steps, outline }: Failure,
  earlierOutline: string | undefined,
): string[] {
  const stepLines = steps.map(({ text, place, duration, error, count }) => {
    const outcome = error !== undefined ? ' (failed)' : duration === undefined ? ' (never returned)' : '';
    return `  ${text}${count ? ` ×${count}` : ''}${outcome}${place ? `  ${place}` : ''}`;
  });
  const screen = !outline ? [] : outline === earlierOutline ? [sameScreen] : ['On screen:', outline];
  return [
    messageBesideDiff({ message, diff }),
    ...(diff ? [diff] : []),
    stack,
    ...(stepLines.length > 0 ? ['Steps:', ...stepLines] : []),
    ...screen,
  ];
}

export function describeResults(results: Results): string {
  const failures = results.tests.flatMap((test) =>
    test.state === 'failed' ? { test, failure: test.failures.at(-1) as Failure } : [],
  );
  const details = failures.flatMap(({ test, failure }, index) => [
    '',
    `Failed: ${test.titles.join(' ')} (${test.file})`,
    ...describeFailure(failure, failures[index - 1]?.failure.outline),
  ]);
  return [describeCounts(results), ...details].join('\n');
}

/** Reads what has been logged since the previous read. */
export class LogReader {
  /** For each output channel's file, how many characters have been read. */
  readonly #offsets = new Map<string, number>();

  constructor(private readonly session: Session) {}

  async read(extensionId: string): Promise<string> {
    const lines = (await readConsole(this.session.window.engineDriver, 0))
      .filter((line) => !isWorkbenchNoise(line))
      .map(({ source, level, text }) => `[${source}, ${level}] ${text}`);
    const sections = [
      ...(lines.length > 0 ? [['Console:', ...lines.slice(-linesShown)]] : []),
      ...(await this.#channels(extensionId)),
    ];
    return sections.map((section) => section.join('\n')).join('\n\n') || 'Nothing new has been logged.';
  }

  /** VS Code keeps plain output channels in one folder, and an extension's log channels in a folder with its id. */
  async #channels(extensionId: string): Promise<string[][]> {
    const cwd = path.join(this.session.storage.profile, 'logs');
    const files = await glob('**/exthost*/*/*.log', { cwd, absolute: true });
    return files.sort().flatMap((file) => {
      const folder = path.basename(path.dirname(file)).toLowerCase();
      if (folder !== extensionId && !folder.startsWith('output_logging')) return [];
      const text = readFileSync(file, 'utf8');
      const fresh = text.slice(this.#offsets.get(file) ?? 0).trimEnd();
      this.#offsets.set(file, text.length);
      return fresh
        ? [
            [
              `Output channel "${path.basename(file, '.log').replace(/^\d+-/, '')}":`,
              ...fresh.split('\n').slice(-linesShown),
            ],
          ]
        : [];
    });
  }
}
