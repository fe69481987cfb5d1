import { ask } from '../engine/ask';
import { currentCall } from '../engine/call';
import { tolerate } from '../engine/leniency';
import { bestMatch, bestMatches, normalise } from '../engine/matching';
import { Miss, quote, quoteAll } from '../engine/miss';
import { isShownNow } from '../engine/read';
import { currentScope } from '../engine/scope';
import type { Target } from '../engine/target';
import { currentWindow } from '../engine/window';
import type { Announcement } from '../in-page/protocol';
import { fromRow, fromToast, notificationsCenter, rowsIn, toastsIn } from './lists';
import type { Notification } from './notification';

/**
 * Finds the sequence number of the latest screen reader announcement of a message. An announcement's text is the
 * severity, a colon and the message. A notification raised before the engine's script was in the page has no number.
 */
function numberOf(label: string, announcements: readonly Announcement[]): number | undefined {
  const message = normalise(label);
  return announcements.findLast(({ text }) => normalise(text.replace(/^[^:：]*[:：]/, '')) === message)?.number;
}

/** Waits for a notification with this message, and ignores those that the test's actions cannot have raised. */
export async function untilNotified(workbench: Target, message: string | RegExp): Promise<Notification> {
  const window = currentWindow();
  const test = currentScope()?.timeline;
  // Every message seen, for the error. A toast hides itself before the default timeout, and is often the one meant.
  const seen = new Set<string>();
  let lastListMiss: Miss | undefined;
  for (;;) {
    // Read the announcements before the list, or an old toast could get the number of a new one with the same message.
    const { result: announcements = [] } = await ask({ op: 'announcements', args: {} });
    const ageOf = ({ label }: { label: string }): string => {
      const number = numberOf(label, announcements);
      return number === undefined ? 'new' : window.notifications.ageOf(test, window.page?.id, number);
    };
    const center = notificationsCenter();
    const [list, toNotification] = (await isShownNow(center))
      ? [rowsIn(center), fromRow]
      : [toastsIn(workbench), fromToast];
    const found = await list.watch((items) => {
      if (items instanceof Miss) return items;
      const labels = items.map(({ label }) => label);
      for (const label of labels) seen.add(label);
      const match = bestMatch(
        items.filter((item) => ageOf(item) !== 'old'),
        ({ label }) => label,
        message,
        { partial: true },
      );
      const [old] = bestMatches(labels, (label) => label, message, { partial: true });
      const gone = [...seen].filter((label) => !labels.includes(label));
      const details = [
        old && `${quote(old)} is from before the test's last action. getNotifications() gives old ones too.`,
        gone.length > 0 ? `Shown meanwhile: ${quoteAll(gone)}` : undefined,
      ];
      return match ?? list.missOf(message, items).with({ details });
    }, {});
    if (found instanceof Miss) {
      if (found.options.isItem) lastListMiss = found;
      if (currentCall().expired)
        throw (lastListMiss ?? found).with({ retry: 'untilDeadline', type: undefined }).toError();
      continue;
    }
    if (ageOf(found) === 'doubtful')
      tolerate({
        problem: `The notification ${quote(found.label)} had been waited for before the last action, and has not been raised again.`,
        fallback: 'The old one was taken.',
        advice: 'Keep the one that the first wait gave, or dismiss it before the action.',
      });
    // Read the announcements again: the notification may have arrived after the first reading.
    const number = numberOf(found.label, (await ask({ op: 'announcements', args: {} })).result ?? []);
    if (number !== undefined) window.notifications.noteAwaited(window.page?.id, number);
    return toNotification(found);
  }
}
