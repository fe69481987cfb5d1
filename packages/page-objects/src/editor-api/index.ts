// What a test does through the `vscode` API rather than through the UI.
export * from './extensions';
export * from './settings';
export * from './user-code';
export * from './workspace';
