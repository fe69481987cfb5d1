import { editorAtPath, provideDesktopDriver } from '@extest-ui/setup';
import { expect } from 'chai';
import { messageOf } from '../support/errors';
import { makeFolder, zipOf } from '../support/files';
import { closeServers, serveFiles } from '../support/server';
import { electronRelease } from '../support/services';
import { captureOutput, newContext } from '../support/setup';
import { editorFiles } from '../support/stand-in';

const driver = (version: string) => `#!/bin/sh\necho ChromeDriver ${version}`;
const tellsVersions =
  '#!/bin/sh\n[ "$ELECTRON_RUN_AS_NODE" = 1 ] && echo noise && echo \'{"electron":"42.1.0","chrome":"148.0.7778.97"}\'';

describe('a driver for desktop VS Code', () => {
  captureOutput();
  const environment = { ...process.env };
  beforeEach(() => Object.assign(process.env, { PATH: makeFolder(), CHROMEWEBDRIVER: '' }));
  afterEach(() => {
    Object.assign(process.env, environment);
    closeServers();
  });

  async function setUp(
    files: Record<string, string | Buffer>,
    { script = tellsVersions, arch = 'x64', more = {} } = {},
  ) {
    const mirror = await serveFiles(files);
    const context = newContext({ mirrors: { driver: mirror.url }, machine: { platform: 'linux', arch } });
    const editor = editorAtPath(makeFolder({ ...editorFiles('1.137.0', script), ...more }));
    return {
      ...mirror,
      provide: async () => (await provideDesktopDriver(context, editor, { withDeps: false, env: {} })).version,
    };
  }

  it("takes the machine's own if it fits", async () => {
    process.env.PATH = makeFolder({ chromedriver: driver('148.0.1.1') });
    const { provide, requests } = await setUp({});
    expect([await provide(), requests]).to.deep.equal(['148.0.1.1', []]);
  });

  it("takes Electron's build for arm64, and then needs no network", async () => {
    process.env.PATH = makeFolder({ chromedriver: driver('150.0.1.1') });
    const { provide } = await setUp(await electronRelease('42.1.0', 'linux-arm64', driver('148.0.7778.97')), {
      arch: 'arm64',
    });
    expect(await provide()).to.equal('148.0.7778.97');
    closeServers();
    expect(await provide()).to.equal('148.0.7778.97');
  });

  it("goes on to Chrome for Testing when Electron's is missing or fails its checksum", async () => {
    const forTesting = {
      '/LATEST_RELEASE_148.0.7778': '148.0.7778.50',
      '/148.0.7778.50/linux64/chromedriver-linux64.zip': await zipOf({
        'chromedriver-linux64/chromedriver': driver('148.0.7778.50'),
      }),
    };
    const tampered = {
      ...(await electronRelease('42.1.0', 'linux-x64', driver('148.0.0.1'))),
      '/v42.1.0/chromedriver-v42.1.0-linux-x64.zip': await zipOf({ chromedriver: driver('148.0.0.2') }),
    };
    expect(await (await setUp(forTesting)).provide()).to.equal('148.0.7778.50');
    expect(await (await setUp({ ...forTesting, ...tampered })).provide()).to.equal('148.0.7778.50');
  });

  it('lists what was tried, and never takes an x64 build for arm64', async () => {
    const { provide } = await setUp({ '/LATEST_RELEASE_148': '148.0.1.1' }, { arch: 'arm64' });
    expect(await messageOf(provide())).to.match(
      /^No ChromeDriver can be had for Visual Studio Code 1\.137\.0 \(Electron 42\.1\.0, Chromium 148\.0\.7778\.97\)\.\n.*SHASUMS256\.txt answered 404\.\n.*no build for Linux on arm64[^]*--driver_path/,
    );
  });

  it("goes by the editor's manifest when the binary will not tell", async () => {
    const more = { 'VSCode-linux-x64/resources/app/package.json': { devDependencies: { electron: '42.2.0' } } };
    const { provide } = await setUp(await electronRelease('42.2.0', 'linux-x64', driver('148.0.9.9')), {
      script: '#!/bin/sh\nexit 1',
      more,
    });
    expect(await provide()).to.equal('148.0.9.9');
  });

  it('names the system library that the editor lacks', async () => {
    const { provide } = await setUp(
      {},
      { script: '#!/bin/sh\necho "code: error while loading shared libraries: libnss3.so" >&2; exit 127' },
    );
    expect(await messageOf(provide())).to.match(
      /needs system libraries that this machine lacks[^]*libnss3\.so[^]*--with_deps/,
    );
  });
});
