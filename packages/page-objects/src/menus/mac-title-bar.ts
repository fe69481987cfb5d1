import { execFileSync } from 'node:child_process';
import { currentWindow } from '../engine/window';
import { PlatformNotSupportedError } from '../legacy/errors';

/**
 * Takes the editor's process id and then the titles as arguments, so that no title is ever read as script.
 * No variable may be named like a property of System Events, such as `position`.
 */
const script = `on run argv
  tell application "System Events" to tell (first process whose unix id is (item 1 of argv as integer))
    set frontmost to true
    set entry to menu bar item (item 2 of argv) of menu bar 1
    repeat with titleIndex from 3 to count of argv
      set entry to menu item (item titleIndex of argv) of menu 1 of entry
    end repeat
    click entry
  end tell
end run`;

/**
 * The native menu bar of desktop VS Code on macOS, driven through AppleScript. Call `MacTitleBar.select()` with no
 * instance. The terminal that runs the tests needs the system's Accessibility permission.
 */
export class MacTitleBar {
  /**
   * Brings VS Code to the front and clicks a menu item. It does not wait for the item's command, so follow it with a
   * wait.
   * @param items the titles that lead to the item, such as `'File', 'Save'`
   * @throws `PlatformNotSupportedError` anywhere but in desktop VS Code on macOS
   */
  static select(...items: string[]): void {
    const { processId } = currentWindow();
    if (process.platform !== 'darwin' || processId === undefined) {
      throw new PlatformNotSupportedError(
        'MacTitleBar works with desktop VS Code on macOS only. Elsewhere, use TitleBar.',
      );
    }
    if (items.length === 0) throw new TypeError('MacTitleBar.select takes the titles of a menu and its items.');
    execFileSync('osascript', ['-e', script, String(processId), ...items], { stdio: 'pipe', timeout: 30_000 });
  }
}
