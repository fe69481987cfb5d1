import {
  appendFileSync,
  chmodSync,
  cpSync,
  existsSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { launchArguments } from '@extest-ui/session/out/hosts/desktop/command-line';
import {
  Cache,
  chooseBuild,
  editorAtPath,
  listCache,
  normaliseRequest,
  provideDesktopEditor,
  pruneCache,
} from '@extest-ui/setup';
import { expect } from 'chai';
import { installVSCode } from 'extest-ui';
import { globSync } from 'glob';
import { messageOf } from '../support/errors';
import { makeFolder, writeFiles, zipOf } from '../support/files';
import { closeServers } from '../support/server';
import { commitOf, type Published, tarOf, updateService } from '../support/services';
import { captureOutput, newContext } from '../support/setup';
import { editorFiles } from '../support/stand-in';

const linuxArchive = (version: string) => tarOf(makeFolder(editorFiles(version)));
const app = (folder: string, product: object) => ({
  [`${folder}/product.json`]: JSON.stringify({ version: '1.137.0', ...product }),
  [`${folder}/package.json`]: '{}',
});
const macBundle = (name: string, executable: string) => ({
  ...app(`${name}.app/Contents/Resources/app`, { nameShort: 'Code', applicationName: 'code' }),
  [`${name}.app/Contents/Info.plist`]: `<dict><key>CFBundleName</key><string>x</string>\n<key>CFBundleExecutable</key>\n\t<string>${executable}</string></dict>`,
  [`${name}.app/Contents/MacOS/${executable}`]: '#!/bin/sh',
});

async function serviceWith(builds: Published[], options = {}) {
  const service = await updateService(builds);
  const context = newContext({ mirrors: { vscode: service.url }, ...options });
  const choose = (version = 'latest', quality: any = 'stable') =>
    chooseBuild(context, normaliseRequest({ version, quality }));
  const get = async (version?: string, rebuild?: 'fresh' | 'anew') =>
    provideDesktopEditor(context, await choose(version), rebuild);
  return {
    ...service,
    context,
    choose,
    get,
    downloads: () => service.requests.filter((url) => url.startsWith('/download')).length,
  };
}

describe('desktop builds', () => {
  const output = captureOutput();
  afterEach(closeServers);

  const windows = { nameShort: 'Code', applicationName: 'code' };
  const platforms: [string, string, string, () => Promise<Buffer>, string][] = [
    ['linux', 'x64', 'linux-x64', () => linuxArchive('1.137.0'), 'VSCode-linux-x64/code'],
    [
      'linux',
      'arm64',
      'linux-arm64',
      () => tarOf(makeFolder(editorFiles('1.137.0', undefined, {}, 'VSCode-linux-arm64/'))),
      'VSCode-linux-arm64/code',
    ],
    [
      'darwin',
      'x64',
      'darwin',
      () => zipOf(macBundle('Visual Studio Code', 'Electron')),
      'Visual Studio Code.app/Contents/MacOS/Electron',
    ],
    [
      'darwin',
      'arm64',
      'darwin-arm64',
      () => zipOf(macBundle('Visual Studio Code', 'An Odd Name')),
      'Visual Studio Code.app/Contents/MacOS/An Odd Name',
    ],
    [
      'win32',
      'x64',
      'win32-x64-archive',
      () => zipOf({ 'Code.exe': '', ...app('resources/app', windows) }),
      'Code.exe',
    ],
    [
      'win32',
      'arm64',
      'win32-arm64-archive',
      () =>
        zipOf({
          'Code - Insiders.exe': '',
          ...app('0123abcdef/resources/app', { ...windows, nameShort: 'Code - Insiders' }),
        }),
      'Code - Insiders.exe',
    ],
  ];
  for (const [platform, arch, platformId, makeArchive, executable] of platforms) {
    it(`finds the address and the executable for ${platform} on ${arch}`, async () => {
      const { get, requests } = await serviceWith([{ version: '1.137.0', platformId, archive: await makeArchive() }], {
        machine: { platform, arch },
      });
      const editor = await get('1.137.0');
      expect(requests[0]).to.equal(`/api/versions/1.137.0/${platformId}/stable?released=true`);
      expect([editor.executable.split(/\/i-\w+\//)[1], editor.version]).to.deep.equal([executable, '1.137.0']);
    });
  }

  it('refuses a platform that has no build', async () => {
    const { choose } = await serviceWith([], { machine: { platform: 'linux', arch: 's390x' } });
    expect(await messageOf(choose())).to.equal('There is no desktop VS Code to download for linux on s390x.');
  });

  it('takes latest, a version, a commit and Insiders', async () => {
    const { choose } = await serviceWith(
      ['1.141.0-insider', '1.140.0', '1.137.0'].map((version) => ({ version, archive: Buffer.from('') })),
    );
    const builds = await Promise.all([
      choose(),
      choose('1.137'),
      choose(commitOf('1.137.0')),
      choose('latest', 'insider'),
      choose('1.141.0', 'insider'),
      choose('1.141.0-insider'),
    ]);
    expect(builds.map(({ version }) => version)).to.deep.equal([
      '1.140.0',
      '1.137.0',
      '1.137.0',
      ...Array(3).fill('1.141.0-insider'),
    ]);
    expect(await messageOf(choose('1.99.9'))).to.match(
      /^There is no stable VS Code 1\.99\.9 for .*\n {2}The newest are: 1\.140\.0, 1\.137\.0$/,
    );
    expect(await messageOf(choose(commitOf('1.141.0-insider')))).to.contain('A commit of Insiders needs -t insider.');
    expect(() => choose('../x')).to.throw('"../x" is not a VS Code version');
  });

  it('asks nothing for a cached version, and follows Insiders to a new commit', async () => {
    const builds = [
      { version: '1.141.0-insider', archive: await linuxArchive('1.141.0-insider'), commit: commitOf('a') },
      { version: '1.137.0', archive: await linuxArchive('1.137.0'), commit: commitOf('b') },
    ];
    const { get, requests, downloads } = await serviceWith(builds);
    await get('1.137.0');
    await get('1.141.0-insider');
    requests.length = 0;
    await get('1.137.0');
    expect(requests).to.deep.equal([]);
    builds[0].commit = commitOf('c');
    await get('1.141.0-insider');
    expect(downloads()).to.equal(1);
  });

  describe('in the cache', () => {
    let service: Awaited<ReturnType<typeof serviceWith>>, executable: string;
    const archive = () => globSync('v1/desktop/*/archive.*', { cwd: service.context.cache.root, absolute: true })[0];
    beforeEach(async () => {
      service = await serviceWith([{ version: '1.137.0', archive: await linuxArchive('1.137.0') }]);
      ({ executable } = await service.get());
    });

    const damages = {
      'is missing': () => rmSync(executable),
      'has changed': () => appendFileSync(executable, '#'),
      'has changed, with the same size and time'() {
        const { mtime } = statSync(executable);
        writeFileSync(executable, readFileSync(executable, 'utf8').replace('exit 1', 'exit 2'));
        utimesSync(executable, mtime, mtime);
      },
      'has changed, in its mode': () => chmodSync(executable, 0o644),
      'was added': () => writeFileSync(`${executable}.log`, ''),
    };
    for (const [how, damage] of Object.entries(damages)) {
      it(`rebuilds from the archive when a file ${how}`, async () => {
        damage();
        const rebuilt = (await service.get()).executable;
        expect(output.text).to.match(new RegExp(`damaged: VSCode-linux-x64/code\\S* ${how.split(',')[0]}`));
        expect([
          readFileSync(rebuilt, 'utf8'),
          statSync(rebuilt).mode & 0o100,
          existsSync(`${rebuilt}.log`),
          service.downloads(),
        ]).to.deep.equal(['#!/bin/sh\nexit 1', 0o100, false, 1]);
      });
    }

    it('takes no offence at what a file manager or Chromium drops into it', async () => {
      writeFiles(path.dirname(executable), {
        'debug.log': '',
        'resources/.DS_Store': '',
        'resources/app/Thumbs.db': '',
      });
      expect((await service.get()).executable).to.equal(executable);
    });

    it('leaves a damaged installation in place for the run that is using it', async () => {
      writeFileSync(`${executable}.log`, '');
      expect((await service.get()).executable).not.to.equal(executable);
      expect(existsSync(executable)).to.equal(true);
    });

    it('fetches half an archive again', async () => {
      rmSync(executable);
      truncateSync(archive(), 100);
      await service.get();
      expect([service.downloads(), output.text.includes('archive of VS Code 1.137.0 is damaged')]).to.deep.equal([
        2,
        true,
      ]);
    });

    it('accepts a cache that has been copied, as CI does, with new times on every file', async () => {
      const copy = makeFolder();
      cpSync(service.context.cache.root, copy, { recursive: true });
      output.text = '';
      await provideDesktopEditor({ ...service.context, cache: new Cache(copy) }, await service.choose('1.137.0'));
      expect(output.text).to.equal('');
    });

    it('unpacks a copy of its own when asked for a fresh one, and downloads when asked for it anew', async () => {
      expect((await service.get('latest', 'fresh')).executable).not.to.contain(service.context.cache.root);
      expect([(await service.get()).executable, service.downloads()]).to.deep.equal([executable, 1]);
      await service.get('latest', 'anew');
      expect(service.downloads()).to.equal(2);
    });

    it('is not pruned while it is in use, unlike what is unfinished', async () => {
      const { cache } = service.context;
      writeFiles(cache.pathOf('desktop', 'half'), { 'archive.zip.partial': 'xx' });
      expect((await pruneCache(cache, { all: true })).map(({ key, bytes }) => [key, bytes])).to.deep.equal([
        ['half', 2],
      ]);
      expect((await listCache(cache)).map(({ state }) => state)).to.deep.equal(['in use']);
    });

    it('is what installVSCode hands to other tools', async () => {
      const environment = process.env;
      process.env = { ...environment, EXTEST_CACHE: service.context.cache.root };
      const installed = await installVSCode({ vscodeVersion: '1.137.0', offline: true }).finally(
        () => (process.env = environment),
      );
      expect(installed).to.deep.equal({ executablePath: executable, version: '1.137.0', commit: commitOf('1.137.0') });
    });
  });

  describe('from archives', () => {
    const mac = { machine: { platform: 'darwin', arch: 'x64' } };
    const fromZip = async (archive: Buffer) =>
      (await serviceWith([{ version: '1.137.0', platformId: 'darwin', archive }], mac)).get();
    const fromTar = async (archive: Buffer) => (await serviceWith([{ version: '1.137.0', archive }])).get();

    it('keeps modes and links', async () => {
      const zipped = await fromZip(
        await zipOf({ ...macBundle('A', 'Code'), 'A.app/Contents/MacOS/Electron': { link: 'Code' } }),
      );
      const folder = makeFolder(editorFiles('1.137.0'));
      symlinkSync('code', path.join(folder, 'VSCode-linux-x64', 'Electron'));
      for (const { executable } of [zipped, await fromTar(await tarOf(folder))]) {
        expect([
          statSync(executable).mode & 0o111,
          readlinkSync(path.join(executable, '..', 'Electron')),
        ]).to.deep.equal([0o111, path.basename(executable)]);
      }
    });

    it('lets no entry and no link leave the folder', async () => {
      const outside = makeFolder();
      const climbing = Buffer.from(
        (await zipOf({ 'aa/escaped': '' })).toString('latin1').replaceAll('aa/escaped', '../escaped'),
        'latin1',
      );
      expect(await messageOf(fromZip(climbing))).to.contain('invalid relative path: ../escaped');
      expect(await messageOf(fromZip(await zipOf({ door: { link: outside } })))).to.contain(
        'holds a link that leaves its folder',
      );

      const folder = makeFolder({ 'inner/file': '', 'escaped': '' });
      expect(await messageOf(fromTar(await tarOf(path.join(folder, 'inner'), ['../escaped'])))).to.match(
        /cannot be unpacked: .*'\.\.'/,
      );
      symlinkSync(outside, path.join(folder, 'door'));
      expect(await messageOf(fromTar(await tarOf(folder)))).to.match(/cannot be unpacked|leaves its folder/);
    });

    it('refuses one that is no archive, or holds no editor', async () => {
      expect(await messageOf(fromTar(Buffer.from('<html>'.repeat(200))))).to.contain('The archive cannot be unpacked');
      expect(await messageOf(fromZip(await zipOf({ readme: '' })))).to.contain('There is no VS Code in');
    });
  });
});

describe('--code_path', () => {
  it('takes the folder, the executable, or a link to the command of a fork', () => {
    const files = editorFiles(
      '2.5.0',
      undefined,
      { nameLong: 'Fork', applicationName: 'fork', vscodeVersion: '1.130.0' },
      '',
    );
    const folder = makeFolder({ ...files, 'fork': '#!/bin/sh', 'bin/fork': '#!/bin/sh' });
    const link = path.join(makeFolder(), 'fork');
    symlinkSync(path.join(folder, 'bin', 'fork'), link);
    for (const given of [folder, path.join(folder, 'fork'), link]) {
      expect(editorAtPath(given)).to.include({
        name: 'Fork',
        version: '1.130.0',
        executable: path.join(folder, 'fork'),
      });
    }
  });

  it('takes a bundle, or the command inside it', () => {
    const folder = makeFolder({ ...macBundle('A', 'Code'), 'A.app/Contents/Resources/app/bin/code': '#!/bin/sh' });
    for (const given of ['A.app', 'A.app/Contents/Resources/app/bin/code']) {
      expect(editorAtPath(path.join(folder, given)).executable).to.equal(
        path.join(folder, 'A.app/Contents/MacOS/Code'),
      );
    }
  });

  it('refuses what is no editor', () => {
    expect(() => editorAtPath('/no/code')).to.throw('--code_path: /no/code does not exist');
    expect(() => editorAtPath(path.join(makeFolder({ code: '' }), 'code'))).to.throw(
      'is not part of a VS Code installation',
    );
  });
});

describe("the desktop editor's command line", () => {
  const options = { extensionsFolder: 'ext', developmentPath: undefined, locale: undefined, launchArgs: [] };
  const on = (platform, more = {}) => ({ platform, isRoot: false, home: '/h', onVirtualDisplay: false, ...more });

  it('gives a Windows path with spaces as one argument, and keeps the case of flags', () => {
    const workspace = { kind: 'folder', path: 'C:\\Users\\Two Words\\a#b' } as const;
    expect(
      launchArguments({ ...options, developmentPath: 'C:\\My Ext' }, workspace, on('win32', { home: 'C:\\T T' })),
    ).to.include.members([
      '--user-data-dir=C:\\T T\\user-data',
      '--extensionDevelopmentPath=C:\\My Ext',
      '--folder-uri=file:///C:/Users/Two%20Words/a%23b',
    ]);
  });

  it("has each system's own flags there only, and turns the sandbox off for root only", () => {
    const [mac, linux, root] = [on('darwin'), on('linux'), on('linux', { isRoot: true })].map((where) =>
      launchArguments(options, undefined, where),
    );
    expect(linux.filter((arg) => !mac.includes(arg))).to.deep.equal([
      '--password-store=basic',
      '--disable-dev-shm-usage',
    ]);
    expect(mac.filter((arg) => !linux.includes(arg))).to.deep.equal(['--use-mock-keychain']);
    expect(root.filter((arg) => !linux.includes(arg))).to.deep.equal(['--no-sandbox']);
  });
});
