import { AbstractElement } from '../abstract-element';
import { ActivityBar } from '../activity-bar/activity-bar';
import { EditorView } from '../editor/editor-view';
import { currentCall, step, wait } from '../engine/call';
import { LiveElement, targetOf } from '../engine/live-element';
import { untilShown } from '../engine/read';
import { settle } from '../engine/settle';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { InputBox, type QuickOpenBox } from '../input/input-box';
import { TitleBar } from '../menus/title-bar';
import { untilNotified } from '../notifications/arrival';
import { fromToast, toastsIn } from '../notifications/lists';
import type { Notification } from '../notifications/notification';
import type { NotificationsCenter } from '../notifications/notifications-center';
import { BottomBarPanel } from '../panel/bottom-bar-panel';
import { SettingsEditor } from '../settings/settings-editor';
import { SecondarySideBar } from '../side-bar/secondary-side-bar';
import { SideBarView } from '../side-bar/side-bar-view';
import { StatusBar } from '../status-bar/status-bar';
import { arrange } from './arrange';
import { openPalette, runFromPalette } from './palette';

/** The whole VS Code window, from which a test reaches its parts and runs commands. Get it with `new Workbench()`. */
export class Workbench extends AbstractElement {
  /** Stands for the window under test. Nothing is looked up until a method is called. */
  constructor() {
    super(new LiveElement(Target.inWorkbench('workbench', locators().Workbench.constructor)));
  }

  /** The bar at the top of the window, with its title and menus. */
  getTitleBar(): TitleBar {
    return new TitleBar();
  }

  /** The bar of icons that open views in the side bar. */
  getActivityBar(): ActivityBar {
    return new ActivityBar();
  }

  /** The primary side bar, with whichever view it is showing. This does not open it. */
  getSideBar(): SideBarView {
    return new SideBarView();
  }

  /** The side bar opposite the primary one. This does not open it. */
  getSecondarySideBar(): SecondarySideBar {
    return new SecondarySideBar();
  }

  /** The panel that holds the Problems, Output, Debug Console and Terminal views. This does not open it. */
  getBottomBar(): BottomBarPanel {
    return new BottomBarPanel();
  }

  /** Opens the Settings editor on the user's settings, through the bridge, and waits until it shows. */
  @step
  async openSettings(): Promise<SettingsEditor> {
    await arrange('workbench.action.openGlobalSettings');
    const editor = new SettingsEditor();
    await untilShown(targetOf(editor).part('settings', locators().SettingsEditor.header));
    return editor;
  }

  /** The bar of status items along the bottom of the window. */
  getStatusBar(): StatusBar {
    return new StatusBar();
  }

  /** The editor area, with all its groups and tabs. */
  getEditorView(): EditorView {
    return new EditorView();
  }

  /**
   * The toasts that are showing, newest first, or `[]` if there are none. To wait for a particular one, use
   * `waitForNotification`.
   */
  @step
  async getNotifications(): Promise<Notification[]> {
    return (await toastsIn(targetOf(this)).all()).map(fromToast);
  }

  /**
   * Waits for a notification among the toasts, or in the notification center while that is open, and throws when time
   * runs out. Once the test has acted, a notification from an earlier test does not count. Nor does one that this
   * method returned before the test last ran an extension's command.
   * @param message the whole message, a part of it from the start of a word, or a pattern
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  @wait
  async waitForNotification(message: string | RegExp, timeout?: number): Promise<Notification> {
    currentCall().limitTo(timeout);
    return untilNotified(targetOf(this), message);
  }

  /** Clicks the bell in the status bar unless the notification center is open, and resolves to the center. */
  openNotificationsCenter(): Promise<NotificationsCenter> {
    return this.getStatusBar().openNotificationsCenter();
  }

  /** Presses F1, and waits until the command palette is open. The result is always an `InputBox`. */
  @step
  async openCommandPrompt(): Promise<QuickOpenBox | InputBox> {
    await openPalette();
    await settle();
    return new InputBox();
  }

  /**
   * Runs a command through the command palette with real input, and returns when the editor has caught up with it. It
   * throws if nothing matches, instead of running a command that the palette finds similar. The id of a built-in
   * command that the palette does not list is run through the bridge, or is an error in strict mode.
   * @param command its title (in upper or lower case, with or without the category), a part of the title, or its id
   */
  @step
  async executeCommand(command: string): Promise<void> {
    await runFromPalette(command);
  }
}
