import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  type BrowserAndDriver,
  cachedRelease,
  chooseRelease,
  normaliseRequest,
  openVsxGallery,
  provideBrowser,
  provideWebEditor,
  runProcess,
  SetupError,
  warn,
  type WebEditor,
} from '@extest-ui/setup';
import { ExtensionsFolder } from '../../extensions/extensions-folder';
import type { Workspace } from '../../resources';
import type { VSCodeInstallation, Host, HostRequest, LaunchedWindow } from '../host';
import { notInstalled } from '../not-installed';
import { writeTestsPlaceholder } from '../test-mode';
import { grantPermissions, startLocalBrowser } from './browser';
import { extensionsFolderWith } from './from-source';
import { startGridBrowser } from './grid';
import { serverEnvironment, startServer } from './server';
import { shortenSocketPath } from './socket-shortcut';
import { StartUpCache } from './start-up-cache';
import { skipWebviewUpdateCheck } from './webview-shortcut';

/** @param folders paths that the desktop editor takes as flags, such as `extensionTestsPath`, by the flag's name */
function pageAddress(server: string, workspace: Workspace | undefined, folders: Record<string, string>): string {
  const page = new URL(server);
  const payload = Object.entries(folders).map(([name, folder]) => [
    name,
    `vscode-remote://${page.host}${pathToFileURL(folder).pathname}`,
  ]);
  if (payload.length > 0) page.searchParams.set('payload', JSON.stringify(payload));
  page.searchParams.set(
    workspace?.kind ?? 'ew',
    workspace ? decodeURIComponent(pathToFileURL(workspace.path).pathname) : 'true',
  );
  return page.href;
}

async function findEditor({ options, cachedOnly }: HostRequest): Promise<WebEditor> {
  const { context, codeVersion, codePath, rebuild } = options;
  const { version, quality } = normaliseRequest({ version: codeVersion, quality: options.quality ?? 'stable' });
  if (codePath) throw new SetupError('--code_path names a desktop editor, which the web host cannot run.');
  if (quality === 'insider') throw new SetupError('The web host has no Insiders builds. Use --host desktop.');
  const release = await (cachedOnly ? cachedRelease : chooseRelease)(context, version);
  if (!release) throw notInstalled(version);
  const editor = await provideWebEditor(context, release, rebuild);
  if (version !== 'latest' && editor.version !== version)
    warn(`The web host has no VS Code ${version}. Using ${editor.version}, the nearest that it has.`);
  return editor;
}

/** Real VS Code with a Node.js extension host, served by code-server and shown in Chromium. */
export const webHost: Host = async (request): Promise<VSCodeInstallation> => {
  const { options, storage } = request;
  const editor = await findEditor(request);
  const { extensionsFolder, developmentPath, locale } = options;
  const folderArgs = (extensions: string): string[] => [
    `--user-data-dir=${storage.profile}`,
    `--extensions-dir=${extensions}`,
  ];
  let found: Promise<BrowserAndDriver> | undefined;
  const programs = (): Promise<BrowserAndDriver> => (found ??= provideBrowser(options.context, options));

  return {
    host: 'web',
    name: 'VS Code',
    version: editor.version,
    exactVersion: editor.version,
    builtInExtensions: path.join(editor.vscodeFolder, 'extensions'),
    // The Marketplace's terms allow only Microsoft's own builds.
    gallery: openVsxGallery,
    provideDriver: async () => (options.grid ? undefined : (await programs()).driver.version),

    extensions: new ExtensionsFolder(extensionsFolder, (name, args) =>
      runProcess({
        name,
        command: editor.node,
        args: [path.join(editor.vscodeFolder, 'out', 'server-main.js'), ...folderArgs(extensionsFolder), ...args],
        env: serverEnvironment(),
      }),
    ),

    async launch(launchRequest): Promise<LaunchedWindow> {
      const { grid, expose, testMode } = options;
      const fromSource = [developmentPath ?? [], launchRequest.furtherExtensions].flat();
      const extensions =
        fromSource.length > 0 ? await extensionsFolderWith(fromSource, extensionsFolder) : extensionsFolder;
      const editorArgs = [...folderArgs(extensions), ...(locale ? [`--locale=${locale}`] : [])];
      const cache = new StartUpCache(storage.startUpCache);
      const local = grid ? undefined : await programs();
      const serving = startServer({
        ...launchRequest,
        editor,
        editorArgs,
        expose,
        testMode,
        cache,
        logFile: storage.logFile('editor'),
      });
      const [server, window] = await Promise.all([
        serving,
        local
          ? startLocalBrowser({ ...local, ...launchRequest, options, storage, cache }, serving)
          : serving.then((started) => startGridBrowser(grid as string, started, options)),
      ]);
      // The desktop editor never asks before an extension uses the clipboard, and a test could not answer.
      await grantPermissions(window.driver, server.url, ['clipboard-read', 'clipboard-write']).then(
        () => shortenSocketPath(window.driver, editor.version).then(() => skipWebviewUpdateCheck(window.driver)),
        () => warn('The browser takes no DevTools commands, so extensions cannot read the clipboard.'),
      );
      const tests: Record<string, string> =
        testMode && developmentPath
          ? {
              extensionDevelopmentPath: developmentPath,
              extensionTestsPath: writeTestsPlaceholder(launchRequest.makeFolder('tests')),
            }
          : {};
      await window.driver.get(pageAddress(server.url, launchRequest.workspace, tests));
      return window;
    },
  };
};
