import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BrowserAndDriver, provideBrowser, provideWebEditor, runProcess } from '@extest-ui/setup';
import type { WebDriver } from 'selenium-webdriver';
import type { Workspace } from '../../resources';
import type { Host } from '../host';
import { startBrowser } from './browser';
import { serverEnvironment, startServer } from './server';

function queryFor(workspace: Workspace | undefined): string {
  if (!workspace) return '?ew=true';
  return `?${workspace.kind}=${encodeURIComponent(decodeURIComponent(pathToFileURL(workspace.path).pathname))}`;
}

/** Real VS Code with a Node.js extension host, served by code-server and shown in Chromium. */
export const webHost: Host = async (options, storage) => {
  const editor = await provideWebEditor(options.context, options.codeVersion);
  const folderArgs = [`--user-data-dir=${storage.profile}`, `--extensions-dir=${options.extensionsFolder}`];
  let programs: Promise<BrowserAndDriver> | undefined;
  const browserAndDriver = (): Promise<BrowserAndDriver> => (programs ??= provideBrowser(options.context, options));

  return {
    host: 'web',
    version: editor.version,

    provideDriver: async () => (await browserAndDriver()).driver.version,

    runCli: (name, args) =>
      runProcess({
        name,
        command: editor.node,
        args: [path.join(editor.vscodeFolder, 'out', 'server-main.js'), ...folderArgs, ...args],
        env: serverEnvironment(),
      }),

    async launch({ workspace, environment, adopt }): Promise<WebDriver> {
      const found = await browserAndDriver();
      const [server, driver] = await Promise.all([
        startServer({ editor, folderArgs, environment, adopt, logFile: storage.logFile('editor') }),
        startBrowser({ ...found, options, adopt, logFile: storage.logFile('chromedriver') }),
      ]);
      await driver.sendDevToolsCommand('Network.setCookie', {
        ...server.cookie,
        url: server.url,
        httpOnly: true,
        sameSite: 'Lax',
      });
      // The desktop editor never asks before an extension uses the clipboard, and a test could not answer.
      await driver.sendDevToolsCommand('Browser.grantPermissions', {
        origin: new URL(server.url).origin,
        permissions: ['clipboardReadWrite', 'clipboardSanitizedWrite'],
      });
      await driver.get(server.url + queryFor(workspace));
      return driver;
    },
  };
};
