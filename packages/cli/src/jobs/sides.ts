// Sets up one side of `extest perf` or `extest leak`: an editor and an extension that are ready to be measured.
import { existsSync, statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import path from 'node:path';
import type { Side } from '@extest-ui/perf';
import { titleOf } from '@extest-ui/runner';
import { type VSCodeInstallation, Preparation, projectKey } from '@extest-ui/session';
import { idOf, readManifest, readUserObject, readVsix, SetupError, standaloneInFolder } from '@extest-ui/setup';
import { resolveHostOptions } from '../options/host-options';
import type { Options } from '../options/options';
import { installProject, packageProject } from './project';

export interface SideRequest {
  name: 'test' | 'baseline';
  build: string | undefined;
  /** The extension's folder or VSIX. By default, the project's extension. */
  extension?: string;
  /** VS Code settings, as `key=value`. A later one overrides an earlier one. */
  settings: readonly string[];
}

function parseSetting(text: string): [string, unknown] {
  const [, key, value] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined || value === undefined)
    throw new SetupError(`A setting is given as key=value, such as editor.fontSize=14, not "${text}".`);
  try {
    return [key, JSON.parse(value)];
  } catch {
    return [key, value];
  }
}

export function isPath(build: string): boolean {
  return /[\\/]/.test(build) || (existsSync(build) && !/^(latest|min|max|[\d.]+)$/.test(build));
}

function hostAt(codePath: string): string {
  try {
    return standaloneInFolder(codePath) && 'standalone';
  } catch {
    return 'desktop';
  }
}

/** Resolves the options of one side, and validates as much as is possible without an editor. */
export function optionsOfSide(options: Options, { name, build, extension, settings }: SideRequest): Options {
  const kind = extension ? statSync(extension, { throwIfNoEntry: false }) : undefined;
  if (extension && !kind) throw new SetupError(`The baseline's extension ${path.resolve(extension)} does not exist.`);
  const ofBuild = !build
    ? {}
    : isPath(build)
      ? { codePath: build, host: hostAt(build) }
      : { codeVersion: build, codePath: undefined };
  const project = kind?.isDirectory() ? path.resolve(extension as string) : options.project;
  if (!kind?.isFile()) readManifest(project);
  const storage = path.join(options.storage, 'sides', name);
  return {
    ...options,
    tracing: true,
    ...resolveHostOptions({ ...options.given, ...ofBuild }),
    project,
    storage,
    extensionsFolder: path.join(storage, `extensions-${projectKey(extension ? path.resolve(extension) : project)}`),
    // Here `--no_cache` applies only to measurements. Both sides would otherwise download the editor again.
    rebuild: undefined,
    packageOptions: { ...options.packageOptions, cwd: project, packagePath: undefined },
    developmentPath: options.developmentPath && !kind?.isFile() ? project : undefined,
    vsixSources: kind?.isFile() ? [path.resolve(extension as string)] : [],
    settings: { ...options.settings, ...Object.fromEntries(settings.map(parseSetting)) },
  };
}

/** Describes the kind of build and host, which must match on both sides. Only a release build names its commit. */
function kindOf(
  { host, builtInExtensions, exactVersion, version }: VSCodeInstallation,
  { developmentPath }: Options,
): string {
  const product = path.join(builtInExtensions, '..', 'product.json');
  const isReleased =
    exactVersion !== version || (existsSync(product) && readUserObject(product, 'product file').commit);
  return `a ${isReleased ? 'release' : 'development'} build on the ${host} host${developmentPath ? ', with the extension from source' : ''}`;
}

export function withSide<T>(options: Options, work: (side: Side) => Promise<T>): Promise<T> {
  return Preparation.use(options, 'choose anew', async (preparation) => {
    const [file] = options.vsixSources;
    const packaged = file ? [await readVsix(file)] : await packageProject(preparation, options);
    const editor = await preparation.editor();
    const driver = await editor.provideDriver();
    await installProject(preparation, options, packaged);
    await preparation.sayIfFallenBack();
    const manifest = packaged[0]?.manifest ?? readManifest(options.project);
    const { width, height } = options.windowSize;
    const facts = {
      editor: titleOf(editor),
      build: options.codePath ?? editor.exactVersion,
      kind: kindOf(editor, options),
      extension: `${idOf(manifest)} ${manifest.version}`,
      digest: packaged[0]?.digest,
      settings: { ...options.settings },
      machine: [
        `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}`,
        process.platform,
        `${width}x${height}`,
        ...(editor.host === 'desktop' ? [] : [`Chromium ${driver?.split('.')[0]}`]),
      ].join(', '),
    };
    return work({ facts, extensionId: idOf(manifest), launch: () => preparation.launch() });
  });
}
