import path from 'node:path';
import {
  cachedBuild,
  chooseBuild,
  type DesktopEditor,
  editorAtPath,
  normaliseRequest,
  openVsxGallery,
  provideDesktopDriver,
  provideDesktopEditor,
  runProcess,
  SetupError,
  Subprocess,
  warn,
} from '@extest-ui/setup';
import { ExtensionsFolder } from '../../extensions/extensions-folder';
import { startDriver } from '../chromedriver';
import { editorEnvironment } from '../environment';
import type { Editor, Host, HostRequest, LaunchedWindow, LaunchRequest } from '../host';
import { notInstalled } from '../not-installed';
import { sandboxAdvice } from '../sandbox';
import { writeTestsPlaceholder } from '../test-mode';
import { isolationArguments, launchArguments } from './command-line';
import { makePrivateHome, rememberWindowSize } from './private-home';
import { hasDisplay, needsVirtualDisplay, provideXvfb, startVirtualDisplay } from './virtual-display';

const startTimeout = 120_000;

interface Programs {
  driver: { path: string; version: string };
  xvfb: string | undefined;
}

async function findEditor({ options, cachedOnly }: HostRequest): Promise<DesktopEditor> {
  const { context, codePath, codeVersion, quality = 'stable', renewal } = options;
  if (codePath) return editorAtPath(codePath);
  const request = normaliseRequest({ version: codeVersion, quality });
  const build = await (cachedOnly ? cachedBuild : chooseBuild)(context, request);
  if (!build) throw notInstalled(request.version);
  return provideDesktopEditor(context, build, renewal);
}

async function findPrograms(editor: DesktopEditor, { options }: HostRequest): Promise<Programs> {
  if (options.display === 'headed' && !hasDisplay())
    throw new SetupError('--headed needs a display, and DISPLAY is not set.');
  if (options.display === 'headless' && process.platform !== 'linux')
    warn('Desktop VS Code can be hidden on Linux only. Its window will show.');
  return {
    driver: await provideDesktopDriver(options.context, editor, { ...options, env: editorEnvironment() }),
    xvfb: needsVirtualDisplay(options) ? await provideXvfb(options) : undefined,
  };
}

/** Starts the editor, and then has the driver attach to it. Left to start it, the driver would rewrite its arguments. */
async function launch(
  editor: DesktopEditor,
  { driver, xvfb }: Programs,
  { options, storage }: HostRequest,
  request: LaunchRequest,
): Promise<LaunchedWindow> {
  const { workspace, environment, adopt, furtherExtensions, makeFolder } = request;
  const home = makePrivateHome(storage.profile);
  rememberWindowSize(storage.profile, options.windowSize);
  const display = xvfb ? await startVirtualDisplay(xvfb, options.windowSize, adopt) : {};
  const circumstances = {
    platform: process.platform,
    isRoot: process.getuid?.() === 0,
    home,
    onVirtualDisplay: Boolean(xvfb),
    furtherExtensions,
    extensionTests: options.testMode ? writeTestsPlaceholder(makeFolder('tests')) : undefined,
  };
  const running = adopt(
    new Subprocess({
      name: 'The editor',
      command: editor.executable,
      args: launchArguments(options, workspace, circumstances),
      env: { ...editorEnvironment(), ...display, ...environment, VSCODE_PORTABLE: home },
      logFile: storage.logFile('editor'),
      addsToLog: true,
      advise: sandboxAdvice,
    }),
  );
  const address = await running.waitForOutput(/DevTools listening on ws:\/\/([\d.]+:\d+)\//, startTimeout);
  const session = await startDriver({
    driverPath: driver.path,
    options,
    storage,
    chromeOptions: { debuggerAddress: address },
    adopt,
  });
  // With no window manager, or behind the terminal, the window never has the focus, and pickers close when they lose it.
  await session.sendDevToolsCommand('Emulation.setFocusEmulationEnabled', { enabled: true });
  return {
    driver: session,
    processId: running.pid,
    close(): Promise<unknown> {
      // Ending the session would only detach. Electron quits on this command, and never answers it.
      session.sendDevToolsCommand('Browser.close', {}).catch(() => undefined);
      return running.exited;
    },
  };
}

/** Desktop VS Code: a verified download, or the installation that `--code_path` names. */
export const desktopHost: Host = async (request): Promise<Editor> => {
  const { options, storage } = request;
  const editor = await findEditor(request);
  let found: Promise<Programs> | undefined;
  const programs = (): Promise<Programs> => (found ??= findPrograms(editor, request));

  return {
    host: 'desktop',
    name: editor.name,
    version: editor.version,
    exactVersion: editor.commit ?? editor.version,
    builtInExtensions: path.join(editor.appFolder, 'extensions'),
    gallery: editor.gallery ?? openVsxGallery,
    provideDriver: async () => (await programs()).driver.version,
    launch: async (launchRequest) => launch(editor, await programs(), request, launchRequest),
    extensions: new ExtensionsFolder(options.extensionsFolder, (name, args) => {
      const home = makePrivateHome(storage.profile);
      return runProcess({
        name,
        // What `bin/code` does, without its shell quoting on Windows and its questions under WSL.
        command: editor.executable,
        args: [
          path.join(editor.appFolder, 'out', 'cli.js'),
          ...isolationArguments(options, { platform: process.platform, home }),
          ...args,
        ],
        env: { ...editorEnvironment(), ELECTRON_RUN_AS_NODE: '1', VSCODE_PORTABLE: home },
      });
    }),
  };
};
