import { Collection, type Item } from '../engine/collection';
import { LiveElement } from '../engine/live-element';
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

/** The toasts that are showing. A toast is identified by its DOM node, since a progress report may change its text. */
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

export function fromToast({ target }: Item<NotificationFields>): Notification {
  return new StandaloneNotification(new LiveElement(target.part(target.name, locators().Workbench.notificationItem)));
}

export function fromRow({ target }: Item<NotificationFields>): Notification {
  return new CenterNotification(new LiveElement(target));
}
