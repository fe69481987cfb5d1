// Finds out which VS Code each host would use, in the way that a run does, but without downloading it.
import { supportedVersions } from '@extest-ui/locators';
import type { VSCodeInstallation } from '@extest-ui/session';
import { checkIsRecentEnough } from '@extest-ui/session/out/extensions/engine-range';
import {
  cachedBuild,
  cachedRelease,
  chooseBuild,
  chooseRelease,
  type DesktopEditor,
  editorAtPath,
  Http,
  noRetries,
  provideDesktopEditor,
  SetupError,
  standaloneInFolder,
  UnavailableError,
} from '@extest-ui/setup';
import { coerce, lt, valid } from 'semver';
import which from 'which';
import type { Options } from '../options/options';
import { manifestOf } from './project-checks';

export interface FoundEditor {
  version: string;
  description: string;
  /** Provides the desktop editor, if it is already on this machine. */
  onDisk?: () => Promise<DesktopEditor>;
}

function checkIsSupported(version: string): void {
  const { min } = supportedVersions;
  if (!lt(coerce(version) ?? min, min)) return;
  throw new SetupError(`${version} is older than ${min}, the oldest that the page objects are kept for.`, [
    'Choose a newer one. "-c min" is the oldest that will do.',
  ]);
}

async function publishedBuild(options: Options, kind: 'desktop' | 'standalone'): Promise<FoundEditor> {
  const { context, codeVersion, quality = 'stable' } = options;
  const request = { version: codeVersion, quality, kind };
  const build = await chooseBuild({ ...context, http: new Http(context.http.network, noRetries) }, request).catch(
    (error: unknown) => {
      if (!(error instanceof UnavailableError)) throw error;
      throw new UnavailableError(error.message, [
        context.http.network.offline
          ? 'The cache does not have it. Leave out --offline for once, or name an editor with --code_path.'
          : 'Set HTTPS_PROXY or EXTEST_VSCODE_MIRROR, or name an installed editor with --code_path.',
      ]);
    },
  );
  const { version } = build;
  if (!(await cachedBuild(context, { ...request, version: build.commit })))
    return { version, description: `${version} can be downloaded` };
  const onDisk = kind === 'desktop' ? (): Promise<DesktopEditor> => provideDesktopEditor(context, build) : undefined;
  return { version, description: `${version} is in the cache`, onDisk };
}

const finders: Record<VSCodeInstallation['host'], (options: Options) => Promise<FoundEditor>> = {
  async desktop(options): Promise<FoundEditor> {
    if (!options.codePath) return publishedBuild(options, 'desktop');
    const editor = editorAtPath(options.codePath);
    const { version, executable } = editor;
    return { version, description: `${version} at ${executable}`, onDisk: () => Promise.resolve(editor) };
  },

  async web({ context, codeVersion, codePath, quality }): Promise<FoundEditor> {
    if (codePath) throw new SetupError('--code_path names a desktop editor, which the web host cannot run.');
    if (quality === 'insider') throw new SetupError('The web host has no Insiders builds.');
    if (
      !context.http.network.offline &&
      !(await cachedRelease(context, codeVersion)) &&
      !which.sync('npm', { nothrow: true })
    )
      throw new SetupError('There is no npm on PATH to install code-server with.', ['It comes with Node.js.']);
    const release = await chooseRelease(context, codeVersion);
    const version = release.replace(/^4\./, '1.');
    const isCached = (await cachedRelease(context, version)) === release;
    return {
      version,
      description: isCached ? `code-server ${release} is in the cache` : `npm will install code-server ${release}`,
    };
  },

  async standalone(options): Promise<FoundEditor> {
    if (!options.codePath) return publishedBuild(options, 'standalone');
    const { version, folder } = standaloneInFolder(options.codePath);
    return { version, description: `${version} at ${folder}` };
  },
};

/** Finds the editor for a host. Throws `UnavailableError` where `--host auto` would fall back on the web host. */
export async function findEditor(host: VSCodeInstallation['host'], options: Options): Promise<FoundEditor> {
  const { codePath, codeVersion } = options;
  if (!codePath && valid(codeVersion)) checkIsSupported(codeVersion);
  const found = await finders[host](options);
  checkIsSupported(found.version);
  const manifest = manifestOf(options);
  // A fork may have version numbers of its own.
  if (manifest && !codePath)
    checkIsRecentEnough({ name: 'VS Code', version: found.version, host } as VSCodeInstallation, manifest);
  return found;
}
