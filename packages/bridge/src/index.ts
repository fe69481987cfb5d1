export { Bridge } from './bridge';
export type { BridgeExports } from './extension/main';
export { bridgeId, extensionFiles } from './extension-files';
export { type EditorFunction, ExtensionHost, ExtensionHostGoneError, type VSCodeApi } from './extension-host';
