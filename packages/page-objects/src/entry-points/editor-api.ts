// What a test does through the `vscode` API rather than through the UI. `VSBrowser` offers most of it to users.
export { type ExtensionWaitOptions, openUri, waitForExtension } from '../editor-api/extensions';
export { getSecret, seedSecrets } from '../editor-api/secrets';
export { setSetting, type SettingScope } from '../editor-api/settings';
export {
  catchExternalLinks,
  type ExternalLinks,
  fakeAuthentication,
  type FakeAuthentication,
  type FakeAuthenticationOptions,
} from '../editor-api/sign-in';
export { runTask } from '../editor-api/tasks';
export { evaluate, runCommand } from '../editor-api/user-code';
export { openResources, readText, showWorkspace, waitForFolders, waitForWorkbench } from '../editor-api/workspace';
export { setTheme, type StandardTheme } from '../workbench/theme';
