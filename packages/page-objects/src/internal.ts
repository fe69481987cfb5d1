// What the session needs, and users do not get.
export { locatorsExportedBy, supportedVersions } from '@extest-ui/locators';
export * as editorApi from './editor-api';
export type { ExtensionWaitOptions, SettingScope } from './editor-api';
export { attachWindow, type EditorWindow } from './engine/window';
