import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import path from 'node:path';
import type { SessionOptions, StandaloneOptions } from '@extest-ui/session';
import { normaliseRequest, parseExtensionId, SetupError } from '@extest-ui/setup';
import { namedVersion } from './defaults';
import type { GivenOptions } from './given';
import { oneOf, parsePort } from './values';

type BuildOptions = Pick<SessionOptions, 'codeVersion' | 'quality' | 'codePath'>;
type HostOptions = BuildOptions &
  StandaloneOptions &
  Pick<SessionOptions, 'host' | 'extensionPaths' | 'extensionIds' | 'debugPort'>;

const portWithNoBrowser = 3000;

function parseGalleryId(text: string): SessionOptions['extensionIds'][number] {
  const id = text.replace(/@prerelease$/, '');
  parseExtensionId(id);
  return { id, preRelease: id !== text };
}

function firstGivenOf(settings: Record<string, unknown>): string | undefined {
  return Object.keys(settings).find((flag) => settings[flag]);
}

function resolveBuild(given: GivenOptions): BuildOptions {
  const quality = given.type
    ? oneOf(given.type.replace(/^insiders$/i, 'insider'), ['stable', 'insider'], 'release type')
    : undefined;
  const request = normaliseRequest({
    version: namedVersion(given.codeVersion ?? 'latest'),
    quality: quality ?? 'stable',
  });
  return {
    codeVersion: request.version,
    quality: request.quality === 'insider' ? 'insider' : quality,
    codePath: given.codePath && existsSync(given.codePath) ? path.resolve(given.codePath) : given.codePath,
  };
}

/**
 * Resolves the VS Code build, the host, and the host-specific options. An option that only the standalone host supports
 * selects that host.
 */
export function resolveHostOptions(given: GivenOptions): HostOptions {
  const { coi = false, printServerLog = false, permission, folderUri, port, grid } = given;
  // For compatibility with @vscode/test-web, whose `--host` is the address to listen on.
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

  const { installExtensions = [], extensionPath = [], extensionId = [] } = given;
  const isVsix = (name: string): boolean => /\.vsix$/i.test(name);
  return {
    ...resolveBuild(given),
    host,
    browser,
    coi,
    permissions: permission ?? [],
    folderUri,
    listen: { host: address, port: parsePort(port, '--port') ?? (browser === 'none' ? portWithNoBrowser : undefined) },
    printServerLog,
    extensionPaths: [...extensionPath, ...installExtensions.filter(isVsix)].map((place) => path.resolve(place)),
    extensionIds: [...extensionId, ...installExtensions.filter((name) => !isVsix(name))].map(parseGalleryId),
    debugPort: parsePort(given.waitForDebugger, '--wait_for_debugger'),
  };
}
