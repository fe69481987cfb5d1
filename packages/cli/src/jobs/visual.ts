import { Storage } from '@extest-ui/session';
import { say } from '@extest-ui/setup';
import { explore, runVisualChecks, serveMcp, type VisualContext } from '@extest-ui/visual';
import { EditorTools } from '../live/mcp-tools';
import type { GivenOptions } from '../options/given';
import { parsePort } from '../options/values';
import { inFreeStorage } from './free-storage';
import type { Options } from '../options/options';
import { openInBrowser } from './reports';

async function holdingStorage<T>(
  options: Options,
  work: (context: VisualContext & { options: Options }) => Promise<T>,
): Promise<T> {
  const storage = Storage.of(options);
  const release = await storage.claim(options.project);
  return work({ options, storage }).finally(release);
}

/** Resolves to the exit code. */
export function checkVisuals(options: Options): Promise<number> {
  return holdingStorage(options, runVisualChecks);
}

// `explore` and `mcp` run for hours, so they use a spare storage folder, and leave the main one free for test runs.

export function exploreFixtures(wanted: Options, given: GivenOptions['port']): Promise<void> {
  const port = parsePort(given, '--port');
  return inFreeStorage(wanted, 1, (options) =>
    holdingStorage(options, async (context) => {
      const address = await explore(context, port);
      say(`The fixtures are at ${address} until you press Ctrl-C.`);
      await openInBrowser(address);
      await new Promise(() => undefined);
    }),
  );
}

export function runMcpServer(wanted: Options, version: string): Promise<void> {
  // For `mcp`, `--timeout` applies to rendering fixtures, and not to the editor's tools.
  const editor = new EditorTools({ ...wanted.given, timeout: undefined, coverage: undefined });
  return inFreeStorage(wanted, 1, (options) =>
    holdingStorage(options, (context) => serveMcp(context, version, editor.all)),
  ).finally(() => editor.dispose());
}
