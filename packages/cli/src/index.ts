import { setLauncher } from '@extest-ui/session';
import { startBrowser } from './legacy/browser-start';

setLauncher(startBrowser);

export { VSBrowser } from '@extest-ui/session';
export * from '@extest-ui/page-objects';
export type { MochaOptions } from 'mocha';
export type { ExTesterConfig, ExTesterRunConfig, ExTesterSetupConfig } from './config/keys';
export { type InstalledVSCode, installVSCode, type InstallVSCodeOptions } from './install-vscode';
export { launch, type LaunchOptions } from './launch';
export * from './legacy/extester';
export * from './legacy/hooks';
export { type CustomPageObjectsOptions, ReleaseQuality, type RunOptions } from './legacy/run-options';
export { resolveVsixPath } from './vsix-path';
