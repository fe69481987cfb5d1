import { chmodSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

export const root = path.resolve(__dirname, '..', '..');

const made: string[] = [];
process.on('exit', () => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder with these files in it. Objects are written as JSON, and scripts are made executable. */
export function makeFolder(files: Record<string, string | object> = {}, name = '') {
  made.push(realpathSync(mkdtempSync(path.join(tmpdir(), 'et-'))));
  return writeFiles(path.join(made.at(-1)!, name), files);
}

export function writeFiles(folder: string, files: Record<string, string | object>) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
    if (typeof content === 'string' && content.startsWith('#!')) chmodSync(file, 0o755);
  }
  return folder;
}

export function listFiles(folder: string) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => !entry.isDirectory());
  return entries.map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name))).sort();
}

export function manifest(more = {}) {
  return {
    name: 'demo',
    publisher: 'tests',
    version: '1.0.0',
    engines: { vscode: '^1.110.0' },
    main: 'main.js',
    activationEvents: ['*'],
    ...more,
  };
}

/** The files of the smallest extension. */
export function extensionFiles(more = {}) {
  return { 'package.json': manifest(more), 'main.js': 'exports.activate = () => {};' };
}

/** A zip archive. Scripts are executable, and `{ link }` makes a symbolic link. */
export function zipOf(entries: Record<string, string | Buffer | { link: string }>) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(entries)) {
    if (typeof content === 'object' && 'link' in content)
      zip.addBuffer(Buffer.from(content.link), name, { mode: 0o120777 });
    else zip.addBuffer(Buffer.from(content), name, { mode: content.slice(0, 2) === '#!' ? 0o100755 : 0o100644 });
  }
  zip.end();
  return buffer(zip.outputStream);
}
