import { Collection, type Item } from '../engine/collection';
import { LiveElement } from '../engine/live-element';
import { Miss, orThrow } from '../engine/miss';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { CenterNotification, type Notification, notificationFields, StandaloneNotification } from './notification';

type NotificationFields = ReturnType<typeof notificationFields>;

export function notificationsCenter(): Target {
  const advice = 'Open it with Workbench.openNotificationsCenter().';
  return Target.inWorkbench('notification center', locators().NotificationsCenter.constructor, {
    closable: true,
    advice,
  });
}

/** A toast keeps its container for life, while a progress report may change its text. */
export function toastsIn(workbench: Target): Collection<NotificationFields> {
  const each = locators().Workbench.notificationContainer;
  return new Collection({
    owner: workbench,
    noun: 'notification',
    each,
    fields: notificationFields(),
    identity: 'node',
  });
}

export function rowsIn(center: Target): Collection<NotificationFields> {
  const each = locators().NotificationsCenter.row;
  return new Collection({
    owner: center,
    noun: 'notification',
    each,
    fields: notificationFields(),
    identity: ['label', 'type'],
    virtual: 'list',
  });
}

/** Those that show at this moment. A center that has just closed has none. */
export async function labelsOf(list: Collection<NotificationFields>): Promise<string[]> {
  return orThrow(await list.watch((items) => (items instanceof Miss ? [] : items.map(({ label }) => label))));
}

export function fromToast({ target }: Item<NotificationFields>): Notification {
  return new StandaloneNotification(new LiveElement(target.part(target.name, locators().Workbench.notificationItem)));
}

export function fromRow({ target }: Item<NotificationFields>): Notification {
  return new CenterNotification(new LiveElement(target));
}
