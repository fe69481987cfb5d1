import path from 'node:path';
import { provideBrowser } from '@extest-ui/setup';
import { installCommandLine } from '@extest-ui/setup/out/browser/system-packages';
import { expect } from 'chai';
import { messageOf } from '../support/errors';
import { makeFolder, zipOf } from '../support/files';
import { closeServers, serveFiles } from '../support/server';
import { captureOutput, newContext } from '../support/setup';

const program = (name: string, version: string) => `#!/bin/sh\necho ${name} ${version}`;

describe('finding a browser and its driver', () => {
  captureOutput();
  const environment = { ...process.env };
  const platform = process.arch === 'arm64' ? 'linux-arm64' : 'linux64';
  afterEach(() => {
    Object.assign(process.env, environment);
    closeServers();
  });

  /** Makes these programs the only ones on PATH, and returns a request for the browser among them. */
  function machineWith(programs: Record<string, string>) {
    process.env.PATH = makeFolder(programs);
    process.env.CHROMEWEBDRIVER = '';
    return { browserPath: 'chromium', withDeps: false };
  }

  it('takes both from PATH when their major versions agree', async () => {
    machineWith({ chromium: program('Chromium', '900.0.1.2'), chromedriver: program('ChromeDriver', '900.0.9.9') });
    const { browser, driver } = await provideBrowser(newContext({ offline: true }), { withDeps: false });
    expect([browser.version, driver.path]).to.deep.equal(['900.0.1.2', path.join(process.env.PATH!, 'chromedriver')]);
  });

  it('downloads a driver when the one on PATH is for another version, and needs no network the next time', async () => {
    const request = machineWith({
      chromium: program('Chromium', '900.0.1.2'),
      chromedriver: program('ChromeDriver', '899.0.0.0'),
    });
    const mirror = await serveFiles({
      '/LATEST_RELEASE_900': '900.0.5.5\n',
      [`/900.0.5.5/${platform}/chromedriver-${platform}.zip`]: await zipOf({
        [`chromedriver-${platform}/chromedriver`]: program('ChromeDriver', '900.0.5.5'),
      }),
    });
    const context = newContext({ mirrors: { driver: mirror.url } });
    expect((await provideBrowser(context, request)).driver.version).to.equal('900.0.5.5');
    expect(mirror.requests.splice(0).slice(0, 2)).to.deep.equal(['/LATEST_RELEASE_900.0.1', '/LATEST_RELEASE_900']);
    expect([(await provideBrowser(context, request)).driver.version, mirror.requests]).to.deep.equal(['900.0.5.5', []]);
  });

  it('reports a named driver that does not fit, with both versions', async () => {
    const request = machineWith({
      chromium: program('Chromium', '900.0.1.2'),
      old: program('ChromeDriver', '899.0.0.0'),
    });
    expect(await messageOf(provideBrowser(newContext(), { ...request, driverPath: 'old' }))).to.match(
      /old is ChromeDriver 899\.0\.0\.0, but .* has Chromium 900\.0\.1\.2/,
    );
  });

  it('knows the install command of each system', () => {
    const line = (platform, distributions, isRoot) =>
      installCommandLine('browser', { platform, distributions, isRoot });
    expect(line('linux', ['debian'], true)).to.match(
      /^apt-get update && apt-get install -y .*chromium chromium-driver/,
    );
    expect(line('linux', ['raspbian', 'debian'], false)).to.match(/^sudo apt-get update && sudo apt-get install/);
    expect(line('linux', ['ubuntu', 'debian'], false)).to.equal('sudo snap install chromium');
    expect(line('darwin', [], false)).to.equal('brew install --cask google-chrome');
    expect(line('linux', ['gentoo'], true)).to.equal(undefined);
  });
});
