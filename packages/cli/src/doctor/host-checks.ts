// Checks what each host needs besides VS Code itself: a driver, a browser, a display and so on.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { type VSCodeInstallation, hasDisplay, provideXvfb } from '@extest-ui/session';
import { needsVirtualDisplay } from '@extest-ui/session/out/hosts/desktop/virtual-display';
import { editorEnvironment } from '@extest-ui/session/out/hosts/environment';
import { prepareOtherBrowser } from '@extest-ui/session/out/hosts/standalone/other-browsers';
import {
  idOf,
  messageOf,
  provideBrowser,
  provideDesktopDriver,
  provideOtherBrowser,
  SetupError,
} from '@extest-ui/setup';
import { inspectNamed } from '@extest-ui/setup/out/browser/program';
import type { Options } from '../options/options';
import type { FoundEditor } from './editor-checks';
import type { Check } from './findings';
import { manifestOf } from './project-checks';

type HostChecks = (options: Options, editor: Promise<FoundEditor>) => Record<string, Check>;

function checkCanShow({ display }: Options): undefined {
  if (display === 'headed' && !hasDisplay()) throw new SetupError('--headed needs a display, and DISPLAY is not set.');
}

async function chromium(options: Options): Promise<string> {
  const { browser, driver } = await provideBrowser(options.context, options);
  return `${browser.path} ${browser.version}, driven by ${driver.path}`;
}

const desktop: HostChecks = (options, editor) => ({
  async Driver(): Promise<string | undefined> {
    const { context, driverPath, withDeps } = options;
    const onDisk = await (await editor.catch(() => undefined))?.onDisk?.();
    // The matching driver depends on the editor's Chromium version, so it can be found only if the editor is on disk.
    const driver = onDisk
      ? await provideDesktopDriver(context, onDisk, { driverPath, withDeps, env: editorEnvironment() })
      : driverPath && (await inspectNamed(driverPath, '--driver_path'));
    return driver ? `${driver.path} ${driver.version}` : undefined;
  },
  Display(): string | Promise<string> {
    checkCanShow(options);
    return needsVirtualDisplay(options) ? provideXvfb(options) : "the desktop's own";
  },
  Sandbox(): string {
    if (process.getuid?.() === 0 || options.launchArgs.includes('--no-sandbox')) return 'turned off';
    const restriction = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';
    if (options.codePath || !existsSync(restriction) || readFileSync(restriction, 'utf8').trim() === '0')
      return 'nothing known stands in its way';
    return 'AppArmor denies it to a downloaded editor, which will run without one';
  },
});

const web: HostChecks = (options): Record<string, Check> => {
  const { grid } = options;
  if (grid) return { Browser: () => ({ note: `from the Grid at ${new URL(grid).origin}, which only --launch tries` }) };
  return { Browser: () => chromium(options), Display: () => checkCanShow(options) };
};

const standalone: HostChecks = (options) => ({
  async Browser(): Promise<string> {
    const { browser } = options;
    if (browser === 'none') return 'your own';
    if (browser === 'chromium') return chromium(options);
    await prepareOtherBrowser(browser, options, '');
    return provideOtherBrowser(browser, options);
  },
  Display: () => (options.browser === 'none' ? undefined : checkCanShow(options)),
  async Address(): Promise<undefined> {
    const { host = 'localhost', port = 0 } = options.listen;
    const server = createServer().listen(port, host === 'localhost' ? '127.0.0.1' : host);
    await once(server, 'listening').catch((error: unknown) => {
      throw new SetupError('The editor cannot be served.', [messageOf(error)]);
    });
    await once(server.close(), 'close');
  },
  Extension(): undefined {
    const manifest = manifestOf(options);
    if (!manifest?.main || manifest.browser) return;
    throw new SetupError(`${idOf(manifest)} cannot run here: its package.json has "main" but no "browser".`, [
      'Use --host web or --host desktop.',
    ]);
  },
});

export const hostChecks: Record<VSCodeInstallation['host'], HostChecks> = { desktop, web, standalone };
