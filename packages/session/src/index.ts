export {
  describeLeniencies,
  headingOfLeniencies,
  lineOfLeniency,
  type ListedLeniency,
  listLeniency,
  partsOfPlace,
} from './leniencies';
export { type ConsoleLine, isWorkbenchNoise, readConsole } from './console-log';
export { currentSession } from './current-session';
export { vsixFilesFrom } from './extensions/vsix-sources';
export { hasDisplay, provideXvfb } from './hosts/desktop/virtual-display';
export { editorEnvironment } from './hosts/environment';
export { isAdmitted } from './hosts/standalone/admission';
export { sendFile } from './hosts/standalone/send-file';
export { testsRequireKey } from './hosts/test-mode';
export { startBrowser } from './hosts/web/browser';
export type { VSCodeInstallation } from './hosts/host';
export type { BaselineOptions, SessionOptions, StandaloneOptions } from './options';
export { Preparation } from './preparation';
export { classifyResources } from './resources';
export { fileNameFor } from './screenshots';
export type { Session } from './session';
export { projectKey, Storage, StorageInUseError } from './storage';
export { type LegacyLaunch, setLauncher, VSBrowser } from './vs-browser';
