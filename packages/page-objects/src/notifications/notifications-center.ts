import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { isShownNow, readFlag, untilGone } from '../engine/read';
import { locators } from '../engine/window';
import { fromRow, notificationsCenter, rowsIn } from './lists';
import { type Notification, NotificationType } from './notification';

/** The list of notifications behind the bell in the status bar. */
export class NotificationsCenter extends AbstractElement {
  constructor() {
    super(new LiveElement(notificationsCenter()));
  }

  /** Clicks its hide button, if it is open. */
  @step
  async close(): Promise<void> {
    if (!(await isShownNow(targetOf(this)))) return;
    await click(targetOf(this).part('hide button', locators().NotificationsCenter.close));
    await untilGone(targetOf(this));
  }

  /** Clicks its clear button, which also closes it. With nothing to clear it stays open. */
  @step
  async clearAllNotifications(): Promise<void> {
    const button = targetOf(this).part('clear button', locators().NotificationsCenter.clear);
    if (await readFlag(button, fields.hasClass('disabled'))) return;
    await click(button);
    await untilGone(targetOf(this));
  }

  /** Its notifications of that type, newest first, including those that are scrolled out of view. */
  @step
  async getNotifications(type: NotificationType = NotificationType.Any): Promise<Notification[]> {
    const rows = await rowsIn(targetOf(this)).all();
    return rows.filter(({ values }) => type === NotificationType.Any || values.type === (type as string)).map(fromRow);
  }
}
