import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { read, readFlag, readText, until, untilGone } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ElementWithContextMenu } from '../menus/menu-owners';
import type { Field } from '../in-page/protocol';

export enum NotificationType {
  Info = 'info',
  Warning = 'warning',
  Error = 'error',
  Any = 'any',
}

/** What is read about each notification in a list of them. */
export function notificationFields(): { label: Field; type: Field } {
  const { message, icon, severityPattern } = locators().Notification;
  return { label: fields.text(message), type: fields.attribute('class', icon, severityPattern) };
}

function actionsOf(notification: Target): Collection<{ label: Field }> {
  return new Collection({
    owner: notification,
    noun: 'action',
    each: locators().Notification.action,
    fields: { label: fields.text() },
  });
}

export class NotificationButton extends AbstractElement {
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this));
  }
}

/** A notification, as a toast or in the notification center. */
export abstract class Notification extends ElementWithContextMenu {
  @step
  async getMessage(): Promise<string> {
    return readText(targetOf(this), notificationFields().label);
  }

  @step
  async getType(): Promise<NotificationType> {
    return (await readText(targetOf(this), notificationFields().type)) as NotificationType;
  }

  /** The line that names where it came from. The notification is expanded to show it. */
  @step
  async getSource(): Promise<string> {
    await this.expand();
    return readText(targetOf(this), fields.text(locators().Notification.source));
  }

  @step
  async hasProgress(): Promise<boolean> {
    return readFlag(targetOf(this), fields.shown(locators().Notification.progress));
  }

  /** How far its progress bar is, from 0 to 100. Undefined if it has none, or one that shows no share. */
  @step
  async getProgress(): Promise<number | undefined> {
    const share = (name: string): Field => fields.attribute(name, locators().Notification.progressWithShare);
    const { now, max } = await read(targetOf(this), { now: share('aria-valuenow'), max: share('aria-valuemax') });
    return max === null ? undefined : (100 * Number(now)) / Number(max);
  }

  /** Clicks its close button. */
  @step
  async dismiss(): Promise<void> {
    const advice = 'A notification that shows progress cannot be closed.';
    await click(targetOf(this).part('close button', locators().Notification.dismiss, { advice }));
    await untilGone(targetOf(this));
  }

  @step
  async getActions(): Promise<NotificationButton[]> {
    const actions = await actionsOf(targetOf(this)).now();
    return actions.map(({ target }) => new NotificationButton(new LiveElement(target), this));
  }

  /** Clicks the button with that title. */
  @step
  async takeAction(title: string): Promise<void> {
    await click((await actionsOf(targetOf(this)).get(title)).target, { mayRunExtension: true });
  }

  /** Clicks its expand button, if it is collapsed and has more to show. */
  @step
  async expand(): Promise<void> {
    const { expand, expanded } = locators().Notification;
    if (!(await readFlag(targetOf(this), fields.attribute('class', expand)))) return;
    await click(targetOf(this).part('expand button', expand));
    await until(targetOf(this), fields.shown(expanded), Boolean, 'has not expanded');
  }
}

/** A toast. */
export class StandaloneNotification extends Notification {
  constructor(notification: WebElement) {
    super(notification);
  }
}

/** A row of the notification center. */
export class CenterNotification extends Notification {
  constructor(notification: WebElement) {
    super(notification);
  }
}
