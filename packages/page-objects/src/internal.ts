// What the session needs, and users do not get.
export { builtInLocators, locatorsExportedBy, structure, supportedVersions } from '@extest-ui/locators';
export * as editorApi from './editor-api/index';
export type {
  ExtensionWaitOptions,
  ExternalLinks,
  FakeAuthentication,
  FakeAuthenticationOptions,
  SettingScope,
} from './editor-api/index';
export { asStep, asWait, currentCall } from './engine/call';
export { usersPlacesIn } from './engine/call-site';
export { evaluateThrough, sourceOfCall, takeQuickScreenshot } from './engine/devtools';
export { noteFileChange } from './engine/file-changes';
export { type Leniency, tolerate } from './engine/leniency';
export { windowScriptName } from './engine/page-script';
export { currentScope, neverSettles, outsideScope, TestScope } from './engine/scope';
export { type TimelineStep, Timeline, type TracedAction } from './engine/timeline';
export { attachWindow } from './driver/attach';
export { type Clock, defaultTimeout, type EditorWindow, NoEditorError } from './engine/window';
export { raceTimeout } from './engine/race-timeout';
export { changesBetween } from './outline/changes';
export { textSnapshot } from './outline/snapshot';
export { literal } from './outline/source-text';
export { Recorder } from './recorder/recorder';
export type { Dialect } from './recorder/script';
export {
  asReset,
  closeAll,
  dismissDialogs,
  type Layout,
  releaseInput,
  readLayout,
  restoreLayout,
} from './workbench/reset';
export { type NamedSnapshot, takeSnapshots } from './workbench/snapshots';
export * as pictures from './workbench/pictures';
export { setTheme, type StandardTheme } from './workbench/theme';
