import { structure } from '@extest-ui/locators';

/** The settings that every run starts from. A user's own go on top. */
export const defaultSettings: Readonly<Record<string, string | number | boolean>> = {
  // Native dialogs, menus and window frames have no DOM, so a test could not reach them.
  'files.simpleDialog.enable': true,
  'window.dialogStyle': 'custom',
  'window.titleBarStyle': 'custom',
  'window.menuStyle': 'custom',
  'window.controlsStyle': 'custom',
  'window.menuBarVisibility': 'classic',
  'window.commandCenter': false,

  // One window, which starts empty and where each editor stays open until it is closed.
  'workbench.startupEditor': 'none',
  'workbench.editor.enablePreview': false,
  'workbench.editor.useModal': 'off',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'window.restoreWindows': 'none',
  'window.openFoldersInNewWindow': 'off',
  'window.confirmBeforeClose': 'never',
  // Desktop VS Code enters full screen slowly, and stays there if Zen mode ends meanwhile.
  'zenMode.fullScreen': false,
  'files.autoSave': 'off',
  // Otherwise the desktop asks about unsaved editors before it opens another folder.
  'files.hotExit': 'onExitAndWindowClose',

  // The driver names keys by their place on a US keyboard. Under a French layout, its Ctrl+A would be Ctrl+Q, and quit.
  'keyboard.dispatch': 'keyCode',

  // Nothing appears, moves or asks unless the test caused it.
  'security.workspace.trust.enabled': false,
  'workbench.welcomePage.experimentalOnboarding': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'onboarding.enabled': false,
  'workbench.reduceMotion': 'on',
  'workbench.enableExperiments': false,
  'workbench.experimental.modernUI': false,
  'workbench.hover.delay': structure.hoverDelay,
  'editor.stickyScroll.enabled': false,
  'extensions.ignoreRecommendations': true,
  'git.openRepositoryInParentFolders': 'never',
  'remote.autoForwardPorts': false,

  // Nothing is fetched or reported.
  'update.mode': 'none',
  'update.showReleaseNotes': false,
  'extensions.autoUpdate': 'off',
  'extensions.autoCheckUpdates': false,
  'telemetry.telemetryLevel': 'off',
  'workbench.settings.enableNaturalLanguageSearch': false,
};
