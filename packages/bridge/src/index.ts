export { Bridge } from './bridge';
export { extensionFiles } from './extension-files';
export { type EditorFunction, ExtensionHost, ExtensionHostGoneError, type VSCodeApi } from './extension-host';
