import { Attempts } from '../browser/attempts';
import { type Build, driverBuild } from '../browser/chrome-for-testing';
import type { Program } from '../browser/program';
import { cachedDriver, downloadDriver, type Drivable, localDriver, namedDriver } from '../browser/provide-driver';
import { installAdvice, installSystemPackages } from '../browser/system-packages';
import type { RebuildMode } from '../cache/cache';
import type { SetupContext } from '../context';
import { runProcess } from '../processes/start-process';
import { SetupError } from '../setup-error';
import type { DesktopEditor } from './layout';

export interface DesktopDriverRequest {
  driverPath?: string;
  withDeps: boolean;
  rebuild?: RebuildMode;
  /** The environment that the editor may be started with. */
  env: NodeJS.ProcessEnv;
}

interface Versions {
  electron?: string;
  chrome?: string;
}

const electronReleases = 'https://github.com/electron/electron/releases/download';
const vscodeSources = 'https://raw.githubusercontent.com/microsoft/vscode';
const missingLibrary = /error while loading shared libraries/;

async function askBinary({ executable, name }: DesktopEditor, env: NodeJS.ProcessEnv): Promise<Versions> {
  const output = await runProcess({
    name: `Asking ${name} for its versions`,
    command: executable,
    args: [
      '-e',
      'console.log(JSON.stringify({ electron: process.versions.electron, chrome: process.versions.chrome }))',
    ],
    env: { ...env, ELECTRON_RUN_AS_NODE: '1' },
    timeout: 20_000,
  });
  return JSON.parse(/^\{"(?:electron|chrome)".*\}/m.exec(output)?.[0] ?? '{}') as Versions;
}

async function chromiumInSources(
  { http }: SetupContext,
  { commit, version }: DesktopEditor,
): Promise<string | undefined> {
  type Sources = { registrations?: { version?: string; component?: { git?: { name?: string } } }[] };
  const { registrations = [] } = await http.json<Sources>(`${vscodeSources}/${commit ?? version}/cgmanifest.json`);
  return registrations.find(({ component }) => component?.git?.name === 'chromium')?.version;
}

/**
 * Finds the editor's Electron and Chromium versions. It asks the binary first, falls back on the Electron version in
 * the manifest, and lastly reads the Chromium version from VS Code's sources on GitHub.
 */
async function versionsOf(
  context: SetupContext,
  editor: DesktopEditor,
  request: DesktopDriverRequest,
  attempts: Attempts,
): Promise<Versions> {
  let asked = await attempts.try(() => askBinary(editor, request.env));
  const lacksLibrary = !asked && attempts.failures.some((failure) => missingLibrary.test(failure));
  if (lacksLibrary) {
    if (!request.withDeps)
      throw new SetupError(`${editor.name} needs system libraries that this machine lacks.`, [
        ...attempts.failures,
        ...installAdvice('libraries', request),
      ]);
    await installSystemPackages('libraries');
    asked = await askBinary(editor, request.env);
  }
  const electron = asked?.electron ?? editor.declaredElectron;
  const isUnknown = !asked?.chrome && !electron && !request.driverPath;
  return { electron, chrome: isUnknown ? await attempts.try(() => chromiumInSources(context, editor)) : asked?.chrome };
}

/** Electron publishes a driver for each of its releases and platforms, with checksums. */
async function electronBuild({ http, mirrors, machine }: SetupContext, electron: string): Promise<Build> {
  const release = `${mirrors.driver ?? mirrors.electron ?? electronReleases}/v${electron}`;
  const file = `chromedriver-v${electron}-${machine.platform}-${machine.arch}.zip`;
  const sums = await http.text(`${release}/SHASUMS256.txt`);
  const [sha256] =
    sums
      .split('\n')
      .map((line) => line.trim().split(/ [ *]/))
      .find(([, name]) => name === file) ?? [];
  if (!sha256) throw new SetupError(`Electron ${electron} has no ${file}.`);
  return { version: `electron-${electron}`, url: `${release}/${file}`, sha256 };
}

/** A ChromeDriver of the same major version as the editor's Chromium. */
export async function provideDesktopDriver(
  context: SetupContext,
  editor: DesktopEditor,
  request: DesktopDriverRequest,
): Promise<Program> {
  const attempts = new Attempts();
  const { electron, chrome } = await versionsOf(context, editor, request, attempts);
  const drivable: Drivable = { name: `${editor.name} ${editor.version}`, chromium: chrome };
  if (request.driverPath) return namedDriver(request.driverPath, drivable);

  const rebuild = request.rebuild === 'anew' ? 'anew' : undefined;
  const sources = [
    !rebuild && chrome && ((): Promise<Program | undefined> => localDriver(context, drivable, attempts)),
    !rebuild &&
      electron &&
      ((): Promise<Program | undefined> => cachedDriver(context, `electron-${electron}`, drivable)),
    electron &&
      (async (): Promise<Program> =>
        downloadDriver(context, await electronBuild(context, electron), drivable, rebuild)),
    chrome &&
      (async (): Promise<Program> => downloadDriver(context, await driverBuild(context, chrome), drivable, rebuild)),
  ];
  for (const source of sources) {
    const driver = source && (await attempts.try(source));
    if (driver) return driver;
  }
  const facts =
    [electron && `Electron ${electron}`, chrome && `Chromium ${chrome}`].filter(Boolean).join(', ') ||
    'its Chromium version is unknown';
  throw new SetupError(`No ChromeDriver can be had for ${drivable.name} (${facts}).`, [
    ...attempts.failures,
    'Give one with --driver_path, or name a mirror in EXTEST_DRIVER_MIRROR.',
  ]);
}
