// VS Code announces each new notification to screen readers, whether it comes as a toast or into the open notification
// center. Nothing else in the DOM tells a notification that was raised again from one that is still there.
import { structure } from './dom';
import type { Announcement } from './protocol';

const announcementsKept = 200;
const announcements: Announcement[] = [];

export function followAnnouncements(): void {
  const observer = new MutationObserver((records) => {
    for (const { textContent } of records.flatMap(({ addedNodes }) => [...addedNodes])) {
      const text = textContent ?? '';
      const number = (announcements.at(-1)?.number ?? 0) + 1;
      if (announcements.push({ text, number }) > announcementsKept) announcements.shift();
    }
  });
  for (const alert of document.querySelectorAll(structure.alert)) observer.observe(alert, { childList: true });
}

export function latestAnnouncements(): Announcement[] {
  return announcements;
}
