import { inExtensionHost } from '../engine/extension-host';
import { settle } from '../engine/settle';
import { currentWindow } from '../engine/window';
import { runFromPalette } from './palette';

/** Runs one of the workbench's own commands to arrange something: through the bridge, or where there is none, the palette. */
export async function arrange(command: string): Promise<void> {
  if (!currentWindow().bridge) return runFromPalette(command);
  await inExtensionHost(async (vscode, id) => void (await vscode.commands.executeCommand(id)), [command]);
  await settle();
}
