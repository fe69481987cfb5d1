import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root, runTool } from './tools.mjs';

const source = path.join(root, 'packages', 'vscode-extension');
const vsix = path.join(root, 'out', 'extest-ui.vsix');

/** Packs the extension for VS Code's Testing view, unless nothing in it has changed. It has this package's version. */
export function packageVSCodeExtension() {
  const read = (...names) => readFileSync(path.join(...names), 'utf8');
  const { version } = JSON.parse(read(root, 'package.json'));
  const files = {
    'extension.js': read(source, 'out', 'extension.bundle.js'),
    'README.md': read(source, 'README.md'),
    'LICENSE': read(root, 'LICENSE'),
  };
  const manifest = { ...JSON.parse(read(source, 'extension.json')), version, files: Object.keys(files) };
  // The workspace's own package.json has a scoped name, which VS Code does not allow, so vsce gets a folder apart.
  const staged = path.join(source, 'out', 'vsix');
  mkdirSync(staged, { recursive: true });
  const packedAt = statSync(vsix, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const changed = Object.entries({ ...files, 'package.json': JSON.stringify(manifest) }).filter(([name, text]) => {
    const stagedAt = statSync(path.join(staged, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    return stagedAt > packedAt || read(staged, name) !== text;
  });
  if (changed.length === 0) return;
  for (const [name, text] of changed) writeFileSync(path.join(staged, name), text);
  const args = ['package', '--no-dependencies', '--allow-missing-repository', '--out', vsix];
  // `npm pack` runs the build, and its callers read its stdout.
  runTool('@vscode/vsce/vsce', args, { cwd: staged, stdio: ['ignore', 'ignore', 'inherit'] });
}
