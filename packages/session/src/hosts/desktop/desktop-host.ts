import path from 'node:path';
import { bridgeId } from '@extest-ui/bridge';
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
  warn,
} from '@extest-ui/setup';
import { ExtensionsFolder } from '../../extensions/extensions-folder';
import { startDriver } from '../chromedriver';
import { editorEnvironment } from '../environment';
import type { VSCodeInstallation, Host, HostRequest, LaunchedWindow, LaunchRequest } from '../host';
import { notInstalled } from '../not-installed';
import { writeTestsPlaceholder } from '../test-mode';
import { isolationArguments, launchArguments } from './command-line';
import { startEditorProcess } from './editor-process';
import { failWithAdvice } from './launch-advice';
import { makePrivateHome } from './private-home';
import { hasDisplay, needsVirtualDisplay, provideXvfb, startVirtualDisplay } from './virtual-display';
import { holdWindowSize, rememberWindowSize } from './window-size';

interface Programs {
  driver: { path: string; version: string };
  xvfb: string | undefined;
}

function installedEditor(codePath: string): DesktopEditor {
  const editor = editorAtPath(codePath);
  if (!editor.hasPortableMode)
    warn(
      `${editor.name} was put there by an installer, so it has no portable mode and reads your own argv.json. ` +
        'Your settings and extensions stay apart. To keep that file out too, use a ZIP build, or leave out --code_path.',
    );
  return editor;
}

async function findEditor({ options, cachedOnly }: HostRequest): Promise<DesktopEditor> {
  const { context, codePath, codeVersion, quality = 'stable', rebuild } = options;
  if (codePath) return installedEditor(codePath);
  const request = normaliseRequest({ version: codeVersion, quality });
  const build = await (cachedOnly ? cachedBuild : chooseBuild)(context, request);
  if (!build) throw notInstalled(request.version);
  return provideDesktopEditor(context, build, rebuild);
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

/**
 * Starts the editor, and attaches the driver to it. If the driver started the editor, it would rewrite the arguments.
 */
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
  // With no portable mode, the language would be the one in the user's own argv.json.
  const locale = options.locale ?? (editor.hasPortableMode ? undefined : 'en');
  const launchContext = {
    platform: process.platform,
    isRoot: process.getuid?.() === 0,
    home,
    onVirtualDisplay: Boolean(xvfb),
    furtherExtensions,
    extensionTests: options.testMode ? writeTestsPlaceholder(makeFolder('tests')) : undefined,
  };
  const { process: running, address } = await startEditorProcess(
    {
      name: 'The editor',
      command: editor.executable,
      args: launchArguments({ ...options, locale }, workspace, launchContext),
      env: { ...editorEnvironment(), ...display, ...environment, VSCODE_PORTABLE: home },
      logFile: storage.logFile('editor'),
      addsToLog: true,
    },
    request,
  );
  const session = await startDriver({
    driverPath: driver.path,
    options,
    storage,
    chromeOptions: { debuggerAddress: address },
    adopt,
  });
  // With no window manager, or behind the terminal, the window never has the focus, and pickers close when they lose
  // it.
  await session.sendDevToolsCommand('Emulation.setFocusEmulationEnabled', { enabled: true });
  if (!options.fitsScreen) await holdWindowSize(session, options);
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
export const desktopHost: Host = async (request): Promise<VSCodeInstallation> => {
  const { options, storage } = request;
  const editor = await findEditor(request);
  let found: Promise<Programs> | undefined;
  const programs = (): Promise<Programs> => (found ??= findPrograms(editor, request).catch(failWithAdvice));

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
          // `--install-builtin-extension` alone would open a window. `--locate-extension` prevents that, and is ignored
          // when the arguments name another task.
          `--locate-extension=${bridgeId}`,
          ...args,
        ],
        env: { ...editorEnvironment(), ELECTRON_RUN_AS_NODE: '1', VSCODE_PORTABLE: home },
      }).catch(failWithAdvice);
    }),
  };
};
