import { isIP } from 'node:net';
import path from 'node:path';
import type { SessionOptions, StandaloneOptions } from '@extest-ui/session';
import { parseExtensionId, SetupError } from '@extest-ui/setup';
import { type Given, oneOf, parseCount } from './given';

type HostOptions = StandaloneOptions & Pick<SessionOptions, 'host' | 'extensionPaths' | 'extensionIds' | 'debugPort'>;

const portWithNoBrowser = 3000;

export function parsePort(given: string | number | undefined, flag: string): number | undefined {
  return given === undefined ? undefined : parseCount(given, flag, 1, 65_535);
}

function parseFurtherId(text: string): SessionOptions['extensionIds'][number] {
  const id = text.replace(/@prerelease$/, '');
  parseExtensionId(id);
  return { id, preRelease: id !== text };
}

function firstGivenOf(settings: Record<string, unknown>): string | undefined {
  return Object.keys(settings).find((flag) => settings[flag]);
}

/** Which host it is to be, and what only some hosts can be told. A setting that only the standalone host has chooses that. */
export function resolveHostOptions(given: Given): HostOptions {
  const { coi = false, printServerLog = false, permission, folderUri, port, grid } = given;
  // To @vscode/test-web, the host is the address to listen on.
  const address = given.host === 'localhost' || isIP(given.host ?? '') ? given.host : undefined;
  const named = oneOf(
    address ? 'standalone' : grid ? 'web' : (given.host ?? 'auto'),
    ['auto', 'desktop', 'web', 'standalone'],
    'host',
  );
  const browser = oneOf(given.browser ?? 'chromium', ['chromium', 'firefox', 'webkit', 'none'], 'browser');
  const needsStandalone = firstGivenOf({
    [`--browser ${browser}`]: given.browser && !(named === 'web' && browser === 'chromium'),
    '--coi': coi,
    '--permission': permission,
    '--folder_uri': folderUri,
    '--port': port,
    '--print_server_log': printServerLog,
  });
  const host = named === 'auto' && needsStandalone ? 'standalone' : named;
  if (needsStandalone && host !== 'standalone')
    throw new SetupError(`${needsStandalone} works with the standalone host only, and the host is ${host}.`);
  const needsAnother = firstGivenOf({ '--locale': given.locale, '--coverage': given.coverage });
  if (needsAnother && host === 'standalone')
    throw new SetupError(`${needsAnother} does not work with the standalone host.`);
  if (folderUri && !URL.canParse(folderUri))
    throw new SetupError(`--folder_uri takes a URI, such as memfs:/work, not "${folderUri}".`);
  if (given.waitForDebugger && browser !== 'chromium') throw new SetupError('--wait_for_debugger needs Chromium.');

  return {
    host,
    browser,
    coi,
    permissions: permission ?? [],
    folderUri,
    listen: { host: address, port: parsePort(port, '--port') ?? (browser === 'none' ? portWithNoBrowser : undefined) },
    printServerLog,
    extensionPaths: (given.extensionPath ?? []).map((place) => path.resolve(place)),
    extensionIds: (given.extensionId ?? []).map(parseFurtherId),
    debugPort: parsePort(given.waitForDebugger, '--wait_for_debugger'),
  };
}
