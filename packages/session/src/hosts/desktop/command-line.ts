import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { SessionOptions } from '../../options';
import type { Workspace } from '../../resources';

export interface LaunchContext {
  platform: NodeJS.Platform;
  isRoot: boolean;
  /** The private folder that stands in for everything VS Code keeps in the user's home. */
  home: string;
  onVirtualDisplay: boolean;
  furtherExtensions?: readonly string[];
  extensionTests?: string;
}

type Options = Pick<SessionOptions, 'extensionsFolder' | 'developmentPath' | 'locale' | 'launchArgs'> &
  Partial<Pick<SessionOptions, 'desktopArgs'>>;

function pathsOf(platform: NodeJS.Platform): path.PlatformPath {
  return platform === 'win32' ? path.win32 : path.posix;
}

/** The arguments that keep an editor, or its command line, away from the user's own. */
export function isolationArguments(
  { extensionsFolder }: Options,
  { platform, home }: Pick<LaunchContext, 'platform' | 'home'>,
): string[] {
  const paths = pathsOf(platform);
  return [
    `--user-data-dir=${paths.join(home, 'user-data')}`,
    `--shared-data-dir=${paths.join(home, 'shared-data')}`,
    `--extensions-dir=${extensionsFolder}`,
  ];
}

export function launchArguments(
  options: Options,
  workspace: Workspace | undefined,
  launchContext: LaunchContext,
): string[] {
  const { platform, isRoot, onVirtualDisplay, furtherExtensions = [], extensionTests } = launchContext;
  const uri = workspace && pathToFileURL(workspace.path, { windows: platform === 'win32' }).href;
  return [
    ...isolationArguments(options, launchContext),
    '--remote-debugging-port=0',
    '--use-inmemory-secretstorage',
    '--skip-welcome',
    '--skip-sessions-welcome',
    '--skip-release-notes',
    '--disable-updates',
    '--disable-telemetry',
    '--disable-experiments',
    '--disable-crash-reporter',
    // A window that lies behind another would otherwise stop drawing frames.
    '--disable-backgrounding-occluded-windows',
    '--disable-renderer-backgrounding',
    ...(platform === 'linux' ? ['--password-store=basic', '--disable-dev-shm-usage'] : []),
    // Chromium fetches a key for its cookies from the user's keychain, which may ask for a password and wait for it.
    ...(platform === 'darwin' ? ['--use-mock-keychain'] : []),
    ...(onVirtualDisplay ? ['--ozone-platform=x11', '--disable-gpu'] : []),
    // Chromium refuses to start as root with its sandbox on.
    ...(isRoot ? ['--no-sandbox'] : []),
    ...(options.locale ? [`--locale=${options.locale}`] : []),
    ...[options.developmentPath ?? [], furtherExtensions]
      .flat()
      .map((folder) => `--extensionDevelopmentPath=${folder}`),
    ...(extensionTests ? [`--extensionTestsPath=${extensionTests}`] : []),
    ...options.launchArgs,
    ...(options.desktopArgs ?? []),
    workspace ? `--${workspace.kind === 'folder' ? 'folder' : 'file'}-uri=${uri}` : '--new-window',
  ];
}
