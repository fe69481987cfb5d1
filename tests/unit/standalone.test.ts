import { readFileSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { Bridge } from '@extest-ui/bridge';
import { resolveOptions } from '@extest-ui/cli/out/options/options';
import { inOwnSpelling } from '@extest-ui/cli/out/command-line/spellings';
import { isLoopback } from '@extest-ui/session/out/hosts/standalone/admission';
import { findFiles, findText } from '@extest-ui/session/out/hosts/standalone/file-search';
import { Mounts } from '@extest-ui/session/out/hosts/standalone/mounts';
import { Overlay } from '@extest-ui/session/out/hosts/standalone/overlay';
import { startServer } from '@extest-ui/session/out/hosts/standalone/server';
import { cachedBuild, chooseBuild, provideStandaloneEditor } from '@extest-ui/setup';
import { expect } from 'chai';
import { messageOf } from '../support/errors';
import { listFiles, makeFolder } from '../support/files';
import { closeServers } from '../support/server';
import { commitOf, tarOf, updateService } from '../support/services';
import { captureOutput, newContext } from '../support/setup';

function mounted() {
  const outside = makeFolder({ 'secret.txt': 'secret', 'work/a.txt': 'one\r\ntwo one\r\n', 'work/sub/b.md': 'One.' });
  const folder = path.join(outside, 'work');
  symlinkSync(path.join(outside, 'secret.txt'), path.join(folder, 'leak.txt'));
  symlinkSync(folder, path.join(folder, 'sub', 'circle'));
  const mounts = new Mounts();
  mounts.addressOf(folder);
  return { folder, mounts, files: new Overlay(mounts) };
}

const everything = { includes: [], excludes: [] };

describe('a mounted folder', () => {
  it('keeps writes, renames and deletions in memory', () => {
    const { folder, files } = mounted();
    const before = listFiles(folder);
    files.write('mount/a.txt', Buffer.from('new'));
    files.rename('mount/sub', 'mount/moved', { overwrite: false });
    files.write('mount/sub', 'folder');
    expect(files.list('mount/sub')).to.deep.equal([]);
    expect(String(files.read('mount/moved/b.md'))).to.equal('One.');
    files.delete('mount/moved');
    expect(findFiles(files, 'mount', '', everything)).to.deep.equal(['a.txt']);
    expect(String(files.read('mount/a.txt'))).to.equal('new');
    expect(listFiles(folder)).to.deep.equal(before);
    expect(readFileSync(path.join(folder, 'a.txt'), 'utf8')).to.contain('two');
  });

  it('leads nowhere else, by dots, by a link, or from a file that is mounted alone', () => {
    const { files, mounts } = mounted();
    expect(() => files.read('mount/../secret.txt')).to.throw('NoPermissions');
    expect(() => files.read('mount/leak.txt')).to.throw('FileNotFound');
    const other = makeFolder({ 'given.txt': '', 'beside.txt': '' });
    expect(mounts.addressOf(path.join(other, 'given.txt')).href).to.equal('vscode-test-web://mount2/given.txt');
    expect(files.list('mount2')).to.deep.equal([['given.txt', false]]);
  });

  it('is searched by name and by text, past a link that leads in a circle', () => {
    const { files } = mounted();
    expect(findFiles(files, 'mount', 'sb', everything)).to.deep.equal(['sub/b.md']);
    expect(findFiles(files, 'mount', '', { includes: [], excludes: ['**/sub'] })).to.deep.equal(['a.txt']);
    const found = (query) =>
      findText(files, 'mount', query, everything).map(({ path, range }) => `${path} ${range.join()}`);
    expect(found({ pattern: 'one', isCaseSensitive: true })).to.deep.equal(['a.txt 0,0,0,3', 'a.txt 1,4,1,7']);
    expect(found({ pattern: 'e.' })).to.deep.equal(['sub/b.md 0,2,0,4']);
    expect(found({ pattern: 'e\\nt', isRegExp: true })).to.deep.equal(['a.txt 0,2,1,1']);
  });
});

describe("the standalone host's server", () => {
  let [bridge, server, url] = [] as any[];
  before(async () => {
    const { folder, files } = mounted();
    bridge = await Bridge.open();
    const site = { folders: { build: folder }, texts: {}, page: () => 'page', files, bridge };
    server = await startServer(site, {
      coi: false,
      listen: { host: undefined, port: undefined },
      printServerLog: false,
    });
    url = new URL(server.url);
  });
  after(() => [server, bridge].forEach((each) => each.close()));

  const ask = (route: string, headers = {}, base = url.pathname) =>
    new Promise((resolve, reject) => {
      const answered = (response) => void text(response).then(() => resolve(response.statusCode));
      request({ host: url.hostname, port: url.port, path: base + route, headers }, answered)
        .on('error', reject)
        .end();
    });

  it('gives out what lies in its folders, and nothing beyond', async () => {
    const routes = [
      'build/a.txt',
      'build/../secret.txt',
      'build/%2e%2e%2fsecret.txt',
      'build/leak.txt',
      'build/sub',
      'build/%',
    ];
    expect(await Promise.all(routes.map((route) => ask(route)))).to.deep.equal([200, 404, 404, 404, 404, 400]);
  });

  it('knows loopback, where alone a page may go without the secret, in each spelling', () => {
    const own = ['localhost', '127.8.0.1', '::1', '0:0:0:0:0:0:0:1'];
    const others = ['0.0.0.0', '::', '192.0.2.1', '::ffff:192.0.2.1'];
    expect([...own, ...others].filter(isLoopback)).to.deep.equal(own);
  });

  it('gives nothing without the secret, to another origin, or under another name', async () => {
    expect(await ask('', {}, '/')).to.equal(403);
    expect(await ask('build/a.txt', {}, '/')).to.equal(403);
    for (const headers of [
      { origin: 'http://other.test' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { host: `other.test:${url.port}` },
    ])
      expect(await ask('build/a.txt', headers)).to.equal(403);
    expect(await ask('build/a.txt', { origin: `http://${'a'.repeat(52)}.localhost:${url.port}` })).to.equal(200);
  });
});

describe('a build for the web from the update service', () => {
  captureOutput();
  afterEach(closeServers);
  const archive = (version: string) =>
    tarOf(
      makeFolder({
        'vscode-web/package.json': { version },
        'vscode-web/out/vs/workbench/workbench.web.main.internal.js': '',
      }),
    );

  it('is chosen by quality or commit, verified, and kept apart from desktop builds', async () => {
    const builds = await Promise.all(
      ['1.140.0-insider', '1.139.1', '1.137.0'].map(async (version) => ({
        version,
        platformId: 'web-standalone',
        archive: await archive(version),
        ...(version === '1.139.1' && { sha256: '0'.repeat(64) }),
      })),
    );
    const context = newContext({ mirrors: { vscode: (await updateService(builds)).url } });
    const provide = async (version: string, quality: any) =>
      provideStandaloneEditor(context, await chooseBuild(context, { version, quality, kind: 'standalone' }));
    expect((await provide('latest', 'insider')).version).to.equal('1.140.0-insider');
    expect((await provide(commitOf('1.137.0'), 'stable')).commit).to.equal(commitOf('1.137.0'));
    expect(await messageOf(provide('latest', 'stable'))).to.match(/SHA-256|checksum/i);
    expect(await cachedBuild(context, { version: '1.137.0', quality: 'stable' })).to.equal(undefined);
  });
});

describe('the flags of @vscode/test-web', () => {
  it('are rewritten to ours', () => {
    const given =
      '--browserType=firefox --quality insiders --headless false --coi=true --esm --testRunnerDataDir x --folder-uri=a:b --grep --commit';
    expect(inOwnSpelling(given.split(' ')).join(' ')).to.equal(
      '--browser=firefox --type insiders --headed --coi --folder_uri=a:b --grep --commit',
    );
  });

  it('choose the standalone host', () => {
    const hostOf = (given) => resolveOptions(given, {}, {}).host;
    expect(
      [{}, { coi: true }, { browser: 'webkit' }, { host: 'localhost' }, { host: 'web', browser: 'chromium' }].map(
        hostOf,
      ),
    ).to.deep.equal(['auto', 'standalone', 'standalone', 'standalone', 'web']);
  });
});
