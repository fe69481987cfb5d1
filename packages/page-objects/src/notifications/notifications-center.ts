import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { isShownNow, readFlag, untilGone } from '../engine/read';
import { locators } from '../engine/window';
import { fromRow, notificationsCenter, rowsIn } from './lists';
import { type Notification, NotificationType } from './notification';

/** The list of notifications behind the bell in the status bar. Get it from `Workbench.openNotificationsCenter()`. */
export class NotificationsCenter extends AbstractElement {
  /** Stands for the notification center. It does not open it. */
  constructor() {
    super(new LiveElement(notificationsCenter()));
  }

  /** Clicks the hide button, and waits until the center is gone. Does nothing if it is not open. */
  @step
  async close(): Promise<void> {
    if (!(await isShownNow(targetOf(this)))) return;
    await click(targetOf(this).part('hide button', locators().NotificationsCenter.close));
    await untilGone(targetOf(this));
  }

  /**
   * Clicks the clear button, and waits until the center has closed, as it then does. If there is nothing to clear, it
   * does nothing and the center stays open.
   */
  @step
  async clearAllNotifications(): Promise<void> {
    const button = targetOf(this).part('clear button', locators().NotificationsCenter.clear);
    if (await readFlag(button, fields.hasClass('disabled'))) return;
    await click(button);
    await untilGone(targetOf(this));
  }

  /**
   * Returns the notifications, newest first, including those that are scrolled out of view.
   * @param type the severity to keep; the default is `NotificationType.Any`
   */
  @step
  async getNotifications(type: NotificationType = NotificationType.Any): Promise<Notification[]> {
    const rows = await rowsIn(targetOf(this)).all();
    return rows.filter(({ values }) => type === NotificationType.Any || values.type === (type as string)).map(fromRow);
  }
}
