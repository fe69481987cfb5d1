import { createInterface } from 'node:readline';
import type { Session } from '@extest-ui/session';
import { messageOf, say } from '@extest-ui/setup';

/** Waits for Enter. Returns early if stdin has ended, as in CI, or if the editor is closed. */
export async function pauseAt(title: string, error: unknown, session: Session): Promise<void> {
  if (session.loss || process.stdin.readableEnded) return;
  say(
    `\nPaused after "${title}" failed:\n${messageOf(error)}\nThe editor is as the test left it. Press Enter to go on.`,
  );
  const lines = createInterface({ input: process.stdin, terminal: false });
  const stopListening = session.onLoss(() => lines.close());
  await new Promise((resolve) => lines.once('line', resolve).once('close', resolve));
  stopListening();
  lines.close();
}
