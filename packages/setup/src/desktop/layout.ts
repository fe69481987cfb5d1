import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import which from 'which';
import { ancestorsOf } from '../files/paths';
import { SetupError } from '../setup-error';

/** A desktop VS Code, or a fork of it, on disk. */
export interface DesktopEditor {
  /** Its product name, such as "Visual Studio Code". */
  name: string;
  /** The VS Code version. For a fork, the version that the fork is built on. */
  version: string;
  commit: string | undefined;
  executable: string;
  /** Holds `product.json`, `out/cli.js` and the built-in extensions. */
  appFolder: string;
  /** The extension gallery that it uses. */
  gallery: string | undefined;
  /** The Electron that its manifest asks for, which is not always the one it ships with. */
  declaredElectron: string | undefined;
  /** False for a build from one of the Windows installers, which refuses portable mode. */
  hasPortableMode: boolean;
}

interface Product {
  nameShort: string;
  nameLong?: string;
  applicationName: string;
  version?: string;
  vscodeVersion?: string;
  commit?: string;
  /** The kind of installer that it came from. */
  target?: string;
  extensionsGallery?: { serviceUrl?: string };
}

function subfoldersOf(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? path.join(folder, entry.name) : [],
    );
  } catch {
    return [];
  }
}

function appFolderIn(root: string): string | undefined {
  // On Windows, `resources` lies in a folder named after the commit, and an update can leave an older one beside it.
  const versioned = subfoldersOf(root).filter((folder) => /^[0-9a-f]{10}$/.test(path.basename(folder)));
  versioned.sort((first, second) => statSync(second).mtimeMs - statSync(first).mtimeMs);
  return [
    path.join(root, 'Contents', 'Resources', 'app'),
    ...[...versioned, root].map((folder) => path.join(folder, 'resources', 'app')),
  ].find((app) => existsSync(path.join(app, 'product.json')));
}

function executableIn(root: string, product: Product): string | undefined {
  const plist = path.join(root, 'Contents', 'Info.plist');
  const bundled =
    existsSync(plist) && /<key>CFBundleExecutable<\/key>\s*<string>([^<]+)</.exec(readFileSync(plist, 'utf8'))?.[1];
  const names = bundled
    ? [path.join('Contents', 'MacOS', bundled.replaceAll('&amp;', '&'))]
    : [`${product.nameShort}.exe`, product.applicationName];
  return names.map((name) => path.join(root, name)).find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

function editorAt(root: string): DesktopEditor | undefined {
  const appFolder = appFolderIn(root);
  if (!appFolder) return undefined;
  const read = (name: string): unknown => {
    try {
      return JSON.parse(readFileSync(path.join(appFolder, name), 'utf8'));
    } catch (error) {
      throw new SetupError(`${path.join(appFolder, name)} cannot be read.`, [String(error)]);
    }
  };
  const product = read('product.json') as Product;
  const manifest = read('package.json') as { version: string; devDependencies?: { electron?: string } };
  const executable = executableIn(root, product);
  if (!executable)
    throw new SetupError(`${root} holds ${product.nameLong ?? product.nameShort}, but not its executable.`);
  return {
    name: product.nameLong ?? product.nameShort,
    version: product.vscodeVersion ?? product.version ?? manifest.version,
    commit: product.commit,
    executable,
    appFolder,
    gallery: product.extensionsGallery?.serviceUrl,
    declaredElectron: /\d+\.\d+\.\d+.*/.exec(manifest.devDependencies?.electron ?? '')?.[0],
    hasPortableMode: !('target' in product),
  };
}

function firstEditorAt(roots: readonly string[]): DesktopEditor | undefined {
  for (const root of roots) {
    const editor = editorAt(root);
    if (editor) return editor;
  }
  return undefined;
}

/** The editor in an unpacked archive, which may or may not have a top folder. */
export function editorInFolder(folder: string): DesktopEditor {
  const editor = firstEditorAt([folder, ...subfoldersOf(folder)]);
  if (!editor) throw new SetupError(`There is no VS Code in ${folder}: no resources/app/product.json was found.`);
  return editor;
}

/** The editor that `--code_path` names: its folder, its app bundle, its executable or its `code` command. */
export function editorAtPath(codePath: string): DesktopEditor {
  const found = existsSync(codePath)
    ? codePath
    : which.sync(path.basename(codePath) === codePath ? codePath : '', { nothrow: true });
  if (!found) throw new SetupError(`--code_path: ${codePath} does not exist.`);
  const real = realpathSync(found);
  if (statSync(real).isDirectory()) return editorInFolder(real);
  const editor = firstEditorAt(ancestorsOf(path.dirname(real)).slice(0, 5));
  if (!editor)
    throw new SetupError(`--code_path: ${real} is not part of a VS Code installation.`, [
      'Give the folder that holds its "resources" folder, or its app bundle.',
    ]);
  return editor;
}
