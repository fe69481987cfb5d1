import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { type OtherBrowser, provideOtherBrowser, SetupError, Subprocess } from '@extest-ui/setup';
import type { SessionOptions } from '../../options';
import { provideXvfb, startVirtualDisplay } from '../desktop/virtual-display';
import type { LaunchRequest } from '../host';

/** No first-run pages, no questions, and nothing fetched or reported. */
const firefoxPreferences = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.region.update.enabled': false,
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.policy.dataSubmissionEnabled': false,
  'dom.max_script_run_time': 0,
  'dom.push.connection.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'termsofuse.bypassNotification': true,
};

const firefoxPermissions: Record<string, [preference: string, value: unknown]> = {
  'clipboard-read': ['dom.events.testing.asyncClipboard', true],
  'clipboard-write': ['dom.events.testing.asyncClipboard', true],
  'camera': ['permissions.default.camera', 1],
  'geolocation': ['permissions.default.geo', 1],
  'microphone': ['permissions.default.microphone', 1],
  'notifications': ['permissions.default.desktop-notification', 1],
};

function firefoxArguments({ permissions, windowSize, display }: SessionOptions, profile: string): string[] {
  const preferences = [
    ...Object.entries(firefoxPreferences),
    ...permissions.map((name) => firefoxPermissions[name] ?? []),
  ];
  writeFileSync(
    path.join(profile, 'user.js'),
    preferences.map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`).join(''),
  );
  const size = ['--width', String(windowSize.width), '--height', String(windowSize.height)];
  return ['--no-remote', '--profile', profile, ...size, ...(display === 'headed' ? [] : ['--headless'])];
}

/** Finds the browser, and returns the function that opens it on a page. */
export async function prepareOtherBrowser(
  name: OtherBrowser,
  options: SessionOptions,
  logFile: string,
): Promise<(url: string, request: LaunchRequest) => Promise<void>> {
  const grantable = name === 'firefox' ? Object.keys(firefoxPermissions) : [];
  const refused = options.permissions.find((permission) => !grantable.includes(permission));
  if (refused)
    throw new SetupError(`The permission "${refused}" cannot be granted in ${name}.`, [
      `These can: ${grantable.join(', ') || 'none'}`,
    ]);
  const command = await provideOtherBrowser(name, options);
  const xvfb = name === 'webkit' && options.display !== 'headed' ? await provideXvfb(options, 'WebKit') : undefined;

  return async (url, { adopt, makeFolder }) => {
    const folder = makeFolder('browser');
    const { width, height } = options.windowSize;
    const own = name === 'firefox' ? firefoxArguments(options, folder) : [`--geometry=${width}x${height}`];
    const env = {
      ...process.env,
      ...(xvfb && (await startVirtualDisplay(xvfb, options.windowSize, adopt))),
      // Firefox and WebKit also write outside their profile, in folders that the user's own browser uses.
      ...Object.fromEntries(
        ['HOME', 'TMPDIR', 'XDG_CACHE_HOME', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME'].map((variable) => [variable, folder]),
      ),
      MOZ_CRASHREPORTER_DISABLE: '1',
    };
    // Other users can read a command line, so the secret address goes into a private page that redirects to it.
    const start = path.join(folder, 'start.html');
    writeFileSync(start, `<meta http-equiv="refresh" content="0; url=${url}">`, { mode: 0o600 });
    adopt(
      new Subprocess({
        name: 'The browser',
        command,
        args: [...own, ...options.launchArgs, start],
        env,
        logFile,
        addsToLog: true,
      }),
    );
  };
}
