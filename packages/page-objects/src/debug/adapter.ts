import type { EditorFunction } from '@extest-ui/bridge';
import { inExtensionHost } from '../engine/extension-host';
import { settle } from '../engine/settle';
import { currentWindow } from '../engine/window';

const roundTrip: EditorFunction<[], void> = async (vscode) => {
  await vscode.debug.activeDebugSession?.customRequest('threads').then(undefined, () => undefined);
};

/** A debug adapter answers in order, so one more question shows that it has dealt with those of the views. */
export async function untilAdapterHasAnswered(): Promise<void> {
  if (currentWindow().bridge) await inExtensionHost(roundTrip, []);
  await settle({ openEnded: true });
}
