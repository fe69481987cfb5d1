/// <reference types="mocha" preserve="true" />
// The package's entry point. Tests need only the page objects, so the code that gets and starts VS Code is loaded on
// first use.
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
/** The options of a Mocha config, for typing a `.mocharc.js`. It is the type from the project's own Mocha typings. */
export type MochaOptions = Mocha.MochaOptions;

/**
 * Gets VS Code, installs the extension and opens the window, for a plain script or a test runner other than `extest`.
 * Page objects work once it resolves. Call `quit()` on the result to close VS Code.
 * @param options override the environment variables and `extester.config.json`, which are also read
 */
export async function launch(options?: LaunchOptions): Promise<VSBrowser> {
  return (await import('./launch.js')).launch(options);
}

/**
 * Downloads desktop VS Code unless it is in the cache, and resolves to the installation, without starting it. The cache
 * keeps the installation for as long as this process runs.
 */
export async function installVSCode(options?: InstallVSCodeOptions): Promise<InstalledVSCode> {
  return (await import('./install-vscode.js')).installVSCode(options);
}

/**
 * Takes a screenshot of the visible part of a page object or element, and rejects unless it matches its baseline. A
 * screenshot that differs is taken again until `options.timeout` has passed. A missing baseline is a failure, except
 * with `--update`, which writes the baselines that are missing or do not match.
 * @param name the baseline's name, such as `empty` or `side bar/empty`, in which `/` makes a subfolder. All the tests
 * of a project share these names.
 */
export function expectScreenshot(element: WebElement, name: string, options: ScreenshotOptions = {}): Promise<void> {
  const compare = async (): Promise<void> =>
    (await import('@extest-ui/visual/out/expect-screenshot.js')).expectScreenshot(element, name, options);
  return asWait(compare, { name: 'expectScreenshot', args: [name] });
}

/**
 * Checks a webview and its visible frames with axe-core, which the project has to install. Rejects if the webview
 * breaks an accessibility rule, with an error that lists each violation. By default, it checks WCAG 2.1 levels A and
 * AA.
 */
export function expectAccessible(webview: WebView | WebviewView, options: AccessibilityOptions = {}): Promise<void> {
  const check = async (): Promise<void> =>
    (await import('@extest-ui/visual/out/expect-accessible.js')).expectAccessible(webview, options);
  return asWait(check, { name: 'expectAccessible', args: [] });
}

/**
 * Starts a mock language model that gives scripted replies. It is a server on loopback with an OpenAI-compatible API.
 * To offer it through `vscode.lm` too, call `addToEditor()` on the result.
 */
export async function startMockModel(replies: MockScript, options: MockModelOptions = {}): Promise<MockModel> {
  return (await import('@extest-ui/perf/out/model/mock-model.js')).startMockModel(replies, options);
}
