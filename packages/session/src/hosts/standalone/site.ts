import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { bridgeId } from '@extest-ui/bridge';
import { idOf, isPlainObject, readManifest, readUserObject, SetupError, warn } from '@extest-ui/setup';
import type { SessionOptions } from '../../options';
import { userFilesOf } from '../../profile';
import type { LaunchRequest } from '../host';
import { testsPlaceholder } from '../test-mode';
import { Mounts } from './mounts';
import { Overlay } from './overlay';
import { callbackPage, type PageSetup, workbenchPage } from './page';
import type { Site } from './server';

interface Contents {
  build: string;
  installed: ReadonlyMap<string, string>;
  options: SessionOptions;
}

/** VS Code silently skips an extension that needs Node.js, so this warns, or throws for the extension under test. */
function runsInBrowser(folder: string, { project }: SessionOptions): boolean {
  const manifest = readManifest(folder);
  if (manifest.browser || !manifest.main) return true;
  const problem = `${idOf(manifest)} cannot run on the standalone host: its package.json has "main" but no "browser".`;
  const isUnderTest =
    existsSync(path.join(project, 'package.json')) &&
    readUserObject(path.join(project, 'package.json'), 'manifest').name === manifest.name;
  if (isUnderTest) throw new SetupError(problem, ['Use --host web or --host desktop.']);
  warn(problem);
  return false;
}

/**
 * Returns a function that mounts a local path and gives its URI. A workspace file is mounted as a copy in which each
 * folder's path is replaced by its URI.
 */
function createAddressResolver(mounts: Mounts, makeFolder: LaunchRequest['makeFolder']): (file: string) => URL {
  const copies = new Map<string, string>();
  const copyOf = (file: string): string => {
    const workspace = readUserObject(file, 'workspace file');
    const folders = (Array.isArray(workspace.folders) ? workspace.folders : []).map((entry: unknown) => {
      if (!isPlainObject(entry) || typeof entry.path !== 'string') return entry;
      const folder = path.resolve(path.dirname(file), entry.path);
      return { name: entry.name ?? path.basename(folder), uri: mounts.addressOf(folder).href };
    });
    const copy = path.join(makeFolder('workspace'), path.basename(file));
    writeFileSync(copy, JSON.stringify({ ...workspace, folders }, undefined, 2));
    copies.set(file, copy);
    return copy;
  };
  return (file) => mounts.addressOf(file.endsWith('.code-workspace') ? (copies.get(file) ?? copyOf(file)) : file);
}

/** All that the server gives out for one launch. */
export function siteFor(
  { build, installed, options }: Contents,
  request: LaunchRequest,
): Site & { addressOf: (file: string) => URL } {
  const { developmentPath, folderUri, testMode } = options;
  const fromSource = [developmentPath ?? [], request.furtherExtensions]
    .flat()
    .map((folder) => idOf(readManifest(folder)));
  const own = [
    developmentPath ?? [],
    [...installed].flatMap(([id, folder]) => (fromSource.includes(id) ? [] : folder)),
  ].flat();
  const folders: Site['folders'] = { build };
  const serve = (extensions: readonly string[]): string[] =>
    extensions
      .filter((folder) => runsInBrowser(folder, options))
      .map((folder) => {
        const route = `extensions/${Object.keys(folders).length}`;
        folders[route] = folder;
        return route;
      });
  const underDevelopment = serve(own);
  const builtIn = serve(request.furtherExtensions);
  // VS Code runs tests only if something is under development.
  (testMode && underDevelopment.length === 0 ? underDevelopment : builtIn).push(bridgeId);
  const tests = testMode ? `${underDevelopment[0]}/.extest-tests.js` : undefined;

  const mounts = new Mounts();
  const addressOf = createAddressResolver(mounts, request.makeFolder);
  const local = request.workspace && { kind: request.workspace.kind, uri: addressOf(request.workspace.path).href };
  const workspace: PageSetup['workspace'] = local ?? (folderUri ? { kind: 'folder', uri: folderUri } : undefined);
  const setup = { workspace, underDevelopment, builtIn, tests, userFiles: userFilesOf(options) };
  return {
    folders,
    texts: { 'callback.html': callbackPage, ...(tests && { [tests]: testsPlaceholder }) },
    page: (base) => workbenchPage(base, setup),
    files: new Overlay(mounts),
    bridge: request.bridge,
    addressOf,
  };
}
