/// <reference types="mocha" preserve="true" />
// Tests import this, and need only the page objects. What gets and starts an editor is loaded on use.
import { setLauncher, type VSBrowser } from '@extest-ui/session/out/vs-browser';
import { asWait } from '@extest-ui/page-objects/engine';
import type { WebView, WebviewView } from '@extest-ui/page-objects';
import type { AccessibilityOptions } from '@extest-ui/visual/out/expect-accessible';
import type { ScreenshotOptions } from '@extest-ui/visual/out/expect-screenshot';
import type { MockModel, MockModelOptions } from '@extest-ui/perf/out/model/mock-model';
import type { MockScript } from '@extest-ui/perf/out/model/replies';
import type { WebElement } from 'selenium-webdriver';
import type { InstalledVSCode, InstallVSCodeOptions } from './install-vscode';
import type { LaunchOptions } from './launch-options';

setLauncher(async (request) => (await import('./legacy/browser-start.js')).startBrowser(request));

export { VSBrowser } from '@extest-ui/session/out/vs-browser';
export * from '@extest-ui/page-objects';
export {
  type MockMessage,
  mockReplies,
  type MockReply,
  type MockRequest,
  type MockToolCall,
} from '@extest-ui/perf/out/model/replies';
export { defineScenario, type Scenario, type ScenarioContext } from '@extest-ui/perf/out/scenario';
export type {
  ExTesterConfig,
  ExTesterLeakConfig,
  ExTesterPerfConfig,
  ExTesterRunConfig,
  ExTesterSetupConfig,
  ExTesterVisualConfig,
} from './config/keys';
export * from './legacy/extester';
export * from './legacy/hooks';
export { type CustomPageObjectsOptions, ReleaseQuality, type RunOptions } from './legacy/run-options';
export { resolveVsixPath } from './vsix-path';
export type {
  AccessibilityOptions,
  InstalledVSCode,
  InstallVSCodeOptions,
  LaunchOptions,
  MockModel,
  MockModelOptions,
  MockScript,
  ScreenshotOptions,
};

// An import of 'mocha' would load our copy of its typings beside the project's own, and the two would clash.
/** What a Mocha config may hold. */
export type MochaOptions = Mocha.MochaOptions;

/**
 * Does what `extest setup-and-run` does before the first test, for a script or another test runner.
 * Page objects work once it resolves. End it with `quit()`.
 */
export async function launch(options?: LaunchOptions): Promise<VSBrowser> {
  return (await import('./launch.js')).launch(options);
}

/** Gets desktop VS Code through the verified cache. The installation stays in place for as long as this process lives. */
export async function installVSCode(options?: InstallVSCodeOptions): Promise<InstalledVSCode> {
  return (await import('./install-vscode.js')).installVSCode(options);
}

/**
 * Fails unless a page object, or an element in a webview, looks like its baseline. With `--update` it becomes the baseline.
 * @param name such as `empty` or `side bar/empty`; one name is one picture in all of a project's tests
 */
export function expectScreenshot(element: WebElement, name: string, options: ScreenshotOptions = {}): Promise<void> {
  const compare = async (): Promise<void> =>
    (await import('@extest-ui/visual/out/expect-screenshot.js')).expectScreenshot(element, name, options);
  return asWait(compare, { name: 'expectScreenshot', args: [name] });
}

/** Fails if axe-core, which the project has to install, finds that a webview breaks a rule. The error lists each finding. */
export function expectAccessible(webview: WebView | WebviewView, options: AccessibilityOptions = {}): Promise<void> {
  const check = async (): Promise<void> =>
    (await import('@extest-ui/visual/out/expect-accessible.js')).expectAccessible(webview, options);
  return asWait(check, { name: 'expectAccessible', args: [] });
}

/** Starts a language model that gives scripted replies: a server on loopback in OpenAI's form, which can also be added to `vscode.lm`. */
export async function startMockModel(replies: MockScript, options: MockModelOptions = {}): Promise<MockModel> {
  return (await import('@extest-ui/perf/out/model/mock-model.js')).startMockModel(replies, options);
}
