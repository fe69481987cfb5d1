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

/** The severity of a notification. */
export enum NotificationType {
  /** An information message, as from `showInformationMessage`. */
  Info = 'info',
  /** A warning, as from `showWarningMessage`. */
  Warning = 'warning',
  /** An error, as from `showErrorMessage`. */
  Error = 'error',
  /** Every severity. It is a filter for `NotificationsCenter.getNotifications()`, and no notification's own type. */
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

/** An action button of a notification. Get it from `Notification.getActions()`. */
export class NotificationButton extends AbstractElement {
  /** Returns the text on the button. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this));
  }
}

/**
 * A notification, as a toast or in the notification center. Get one from `Workbench.waitForNotification()`,
 * `Workbench.getNotifications()` or `NotificationsCenter.getNotifications()`.
 */
export abstract class Notification extends ElementWithContextMenu {
  /** Returns the message as it is shown now. A progress notification's message may change. */
  @step
  async getMessage(): Promise<string> {
    return readText(targetOf(this), notificationFields().label);
  }

  /** Returns the severity that the notification's icon shows: `Info`, `Warning` or `Error`. */
  @step
  async getType(): Promise<NotificationType> {
    return (await readText(targetOf(this), notificationFields().type)) as NotificationType;
  }

  /**
   * Expands the notification with a click if necessary, and returns the whole line that names its source, or `''` if it
   * has none.
   */
  @step
  async getSource(): Promise<string> {
    await this.expand();
    return readText(targetOf(this), fields.text(locators().Notification.source));
  }

  /** Returns whether the notification shows a progress bar now, with or without a percentage. */
  @step
  async hasProgress(): Promise<boolean> {
    return readFlag(targetOf(this), fields.shown(locators().Notification.progress));
  }

  /** Returns how far the progress bar is, from 0 to 100, or `undefined` if there is no bar or it is indeterminate. */
  @step
  async getProgress(): Promise<number | undefined> {
    const share = (name: string): Field => fields.attribute(name, locators().Notification.progressWithShare);
    const { now, max } = await read(targetOf(this), { now: share('aria-valuenow'), max: share('aria-valuemax') });
    return max === null ? undefined : (100 * Number(now)) / Number(max);
  }

  /**
   * Clicks the close button, and waits until the notification is gone. Throws if it shows progress, since it then has
   * no close button.
   */
  @step
  async dismiss(): Promise<void> {
    const advice = 'A notification that shows progress cannot be closed.';
    await click(targetOf(this).part('close button', locators().Notification.dismiss, { advice }));
    await untilGone(targetOf(this));
  }

  /**
   * Returns the action buttons that the notification shows, or `[]` if there are none. It does not expand the
   * notification.
   */
  @step
  async getActions(): Promise<NotificationButton[]> {
    const actions = await actionsOf(targetOf(this)).now();
    return actions.map(({ target }) => new NotificationButton(new LiveElement(target), this));
  }

  /** Clicks the action button with this whole title. Throws if there is none, and lists the actions in the error. */
  @step
  async takeAction(title: string): Promise<void> {
    await click((await actionsOf(targetOf(this)).get(title)).target, { mayRunExtension: true });
  }

  /**
   * Clicks the expand button, and waits until the notification has expanded. Does nothing if it is expanded already or
   * has no more to show.
   */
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
