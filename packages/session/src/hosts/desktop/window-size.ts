// WebDriver cannot resize an Electron window, so it has to get its size in other ways.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { warn } from '@extest-ui/setup';
import type { Driver } from 'selenium-webdriver/chrome';
import type { SessionOptions, WindowSize } from '../../options';

let hasWarned = false;

/** Writes the size into the profile as that of the last window, which is the size that VS Code opens with. */
export function rememberWindowSize(profile: string, size: WindowSize): void {
  const folder = path.join(profile, 'User', 'globalStorage');
  const normalMode = 1;
  const windowsState = { lastActiveWindow: { uiState: { mode: normalMode, x: 0, y: 0, ...size } }, openedWindows: [] };
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'storage.json'), JSON.stringify({ windowsState }));
}

/**
 * VS Code shrinks the window to the screen, and for extension tests it ignores what it remembers. In both cases the
 * page is given the size by emulation, which layout, input and screenshots all follow.
 */
export async function holdWindowSize(
  driver: Driver,
  { windowSize: { width, height }, testMode }: Pick<SessionOptions, 'windowSize' | 'testMode'>,
): Promise<void> {
  const screen = await driver.executeScript<WindowSize>(
    'return { width: screen.availWidth, height: screen.availHeight }',
  );
  const fits = screen.width >= width && screen.height >= height;
  if (fits && !testMode) return;
  const metrics = { width, height, deviceScaleFactor: 0, mobile: false };
  await driver.sendDevToolsCommand('Emulation.setDeviceMetricsOverride', metrics);
  if (fits || hasWarned) return;
  hasWarned = true;
  warn(
    `The screen has room for ${screen.width}x${screen.height}, less than the window's ${width}x${height}. ` +
      'Tests and screenshots get the full size, but only a part of it shows on the screen.',
  );
}
