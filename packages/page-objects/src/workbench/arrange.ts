import { inExtensionHost } from '../engine/extension-host';
import { settle } from '../engine/settle';
import { currentWindow } from '../engine/window';
import { runFromPalette } from './palette';

/**
 * Runs one of VS Code's own commands to set up the window, and waits for its effects. It goes through the bridge, or
 * through the palette where there is no bridge.
 */
export async function arrange(command: string): Promise<void> {
  if (!currentWindow().bridge) return runFromPalette(command);
  await inExtensionHost(async (vscode, id) => void (await vscode.commands.executeCommand(id)), [command]);
  await settle();
}
