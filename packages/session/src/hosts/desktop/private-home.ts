import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { makeTemporaryFolder } from '@extest-ui/setup';
import type { WindowSize } from '../../options';

/**
 * A folder for VS Code's portable mode, the only mode in which it leaves `~/.vscode/argv.json` and the system's
 * link handlers alone. Its `user-data` is a link to the profile: VS Code puts a socket there, and the path of a
 * socket has to be short, however deep the storage folder lies.
 */
export function makePrivateHome(profile: string): string {
  const home = makeTemporaryFolder('code');
  mkdirSync(profile, { recursive: true });
  symlinkSync(profile, path.join(home, 'user-data'), 'junction');
  return home;
}

/** WebDriver cannot resize an Electron window, but VS Code opens one at the size that it remembers. */
export function rememberWindowSize(profile: string, size: WindowSize): void {
  const folder = path.join(profile, 'User', 'globalStorage');
  const normalMode = 1;
  const windowsState = { lastActiveWindow: { uiState: { mode: normalMode, x: 0, y: 0, ...size } }, openedWindows: [] };
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'storage.json'), JSON.stringify({ windowsState }));
}
