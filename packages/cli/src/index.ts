export * from '@extest-ui/page-objects';
export { VSBrowser } from '@extest-ui/session';
export type { MochaOptions } from 'mocha';
export type { ExTesterConfig, ExTesterRunConfig, ExTesterSetupConfig } from './config/keys';
export { type InstalledVSCode, installVSCode, type InstallVSCodeOptions } from './install-vscode';
export * from './legacy/extester';
export { type CustomPageObjectsOptions, ReleaseQuality, type RunOptions } from './legacy/run-options';
export { resolveVsixPath } from './vsix-path';
