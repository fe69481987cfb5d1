import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { idOf, readVsix, type Vsix, writeZip } from '@extest-ui/setup';

const manifest = {
  name: 'doctor',
  publisher: 'extest-ui',
  version: '1.0.0',
  engines: { vscode: '^1.74.0' },
  main: './main.js',
  browser: './main.js',
  extensionKind: ['workspace'],
  activationEvents: ['*'],
  capabilities: { untrustedWorkspaces: { supported: true }, virtualWorkspaces: true },
  contributes: {
    commands: [
      { command: 'extestDoctor.command', title: 'Doctor Command' },
      { command: 'extestDoctor.menu', title: 'Doctor Menu Item' },
    ],
    menus: { 'editor/context': [{ command: 'extestDoctor.menu', group: 'navigation' }] },
    keybindings: [{ command: 'extestDoctor.keys', key: 'ctrl+shift+y' }],
  },
};

export const extensionId = idOf(manifest);

/** Packs the doctor's own extension as a VSIX in `folder`, so that installing an extension is tested too. */
export async function packExtension(folder: string): Promise<Vsix> {
  const manifestFile = path.join(folder, 'package.json');
  const file = path.join(folder, 'doctor.vsix');
  await writeFile(manifestFile, JSON.stringify(manifest));
  const files = {
    'extension/package.json': manifestFile,
    'extension/main.js': path.join(__dirname, 'extension-main.js'),
  };
  await writeZip(file, new Map(Object.entries(files)));
  return readVsix(file);
}
