// After a reload, VS Code restores the terminals that were open, possibly seconds after the extension host has started.
// Until then no command knows of them: "Kill All Terminals" would leave them, and a list of terminals would be empty.
import type { EditorFunction, ExtensionHost } from '@extest-ui/bridge';
import { currentCall } from './call';
import { topFrame } from './frames';
import { exchange } from './page-script';
import type { EditorWindow } from './window';
import { raceTimeout } from './race-timeout';

/** VS Code gives no sign if it fails to restore a terminal, so after this many ms the test goes on without it. */
const restoreTimeout = 15_000;
const slice = 50;

/**
 * Runs in the extension host. Waits until each terminal is attached to its process: killing a terminal before then
 * leaves the process running.
 */
const untilAttached: EditorFunction<[number], void> = async ({ commands, window, workspace }, timeLeft) => {
  const giveUpAt = Date.now() + timeLeft;
  await commands.executeCommand('noop');
  // In Restricted Mode, terminals are not attached until the user trusts the workspace.
  if (!workspace.isTrusted) return;
  const waiting = new Set(window.terminals);
  for (const terminal of waiting) void terminal.processId.then(() => waiting.delete(terminal));
  while (window.terminals.some((terminal) => waiting.has(terminal)) && Date.now() < giveUpAt)
    await new Promise((resolve) => setTimeout(resolve, 10));
};

/** Returns early if the page is going away, or shows a dialog, which only the test can answer. */
export async function untilTerminalsRestored(window: EditorWindow, host: ExtensionHost): Promise<void> {
  const call = currentCall();
  const giveUpAt = call.elapsed + restoreTimeout;
  const timeLeft = (): number => Math.min(giveUpAt - call.elapsed, call.timeLeft);
  for (let digest: number | undefined; timeLeft() > 0;) {
    const wait = digest === undefined ? undefined : { digest, slice, untilQuiet: false };
    const request = { op: 'terminalsRestored' as const, args: {}, path: [], timeLeft: timeLeft(), wait };
    const reply = await exchange(window, topFrame, request);
    if (!reply?.outcome || reply.page.leaving || reply.outcome.dialog !== undefined) return;
    if (reply.outcome.result) break;
    digest = reply.digest;
  }
  // A host that has ended meanwhile is noticed by the next call that needs one.
  const attachment = host.evaluate(untilAttached, timeLeft()).catch(() => undefined);
  await raceTimeout(Math.max(timeLeft(), 0), attachment, undefined);
}
