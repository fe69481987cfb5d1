import { randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { Cache, chooseBuild, fetchFromGallery, provideDesktopEditor } from '@extest-ui/setup';
import { untar } from '@extest-ui/setup/out/archives/tar';
import { expect } from 'chai';
import { expectError, expectExit } from '../support/cli';
import { listFiles, makeFolder, writeFiles, zipOf } from '../support/files';
import { closeServers } from '../support/server';
import { gallery, type Published, tarOf, updateService } from '../support/services';
import { captureOutput, newContext } from '../support/setup';
import { awkwardName, startOnWindows, withSmallDrive } from '../support/windows';

const app = '0123456789/resources/app';
const deepFile = `${app}/node_modules/${'a-deep-folder/'.repeat(20)}index.js`;
const helper = `${app}/node_modules/@vscode/ripgrep/bin/rg.exe`;

async function serviceWith(more: Partial<Published> = {}) {
  const archive = await zipOf({
    'Code.exe': randomBytes(100_000),
    [`${app}/product.json`]: JSON.stringify({ nameShort: 'Code', applicationName: 'code', version: '1.137.0' }),
    [`${app}/package.json`]: '{}',
    [deepFile]: 'deep',
    [helper]: '',
  });
  const service = await updateService([{ version: '1.137.0', platformId: 'win32-x64-archive', archive, ...more }]);
  return { ...service, archive, downloads: () => service.requests.filter((url) => url.startsWith('/download')).length };
}

describe('downloads under Wine', () => {
  const output = captureOutput();
  afterEach(closeServers);

  async function getEditor(url: string, cache: string) {
    const context = { ...newContext({ mirrors: { vscode: url } }), cache: new Cache(cache) };
    return provideDesktopEditor(context, await chooseBuild(context, { version: '1.137.0', quality: 'stable' }));
  }

  it('resumes a download, unpacks paths beyond 260 characters, and rebuilds for damage but not for litter', async () => {
    const ranges: unknown[] = [];
    const service = await serviceWith({
      send({ headers: { range } }, response) {
        ranges.push(range);
        if (range) return void response.writeHead(206).end(service.archive.subarray(parseInt(range.slice(6))));
        response.writeHead(200, { 'content-length': service.archive.length });
        response.write(service.archive.subarray(0, 50_000), () => response.socket.end());
      },
    });
    const cache = makeFolder({}, awkwardName);
    const folderOfEditor = async () => path.dirname((await getEditor(service.url, cache)).executable);
    const first = await folderOfEditor();
    expect(readFileSync(path.join(first, deepFile), 'utf8')).to.equal('deep');
    writeFiles(first, { 'debug.log': '', [`${app}/Thumbs.db`]: '' });
    expect(await folderOfEditor()).to.equal(first);
    appendFileSync(path.join(first, deepFile), 'er');
    expect(readFileSync(path.join(await folderOfEditor(), deepFile), 'utf8')).to.equal('deep');
    expect(ranges).to.have.length(2);
    expect(ranges[1]).to.match(/^bytes=[1-9]/);
    expect(output.text).not.to.contain('Warning');
  });

  it("warns of a cache so deep that Windows cannot run the editor's helpers", async () => {
    const { executable } = await getEditor((await serviceWith()).url, makeFolder({}, 'x'.repeat(130)));
    const file = path.join(executable, '..', helper);
    expect(output.text).to.contain(
      `Windows cannot run ${file}. Set EXTEST_CACHE to a folder whose path is ${file.length - 259} characters shorter.`,
    );
  });

  it('unpacks a tar, as the standalone host comes in', async () => {
    const archive = await tarOf(makeFolder({ 'top/é.js': '' }));
    const folder = makeFolder({}, awkwardName);
    await untar(Readable.from([archive]), withSmallDrive(folder));
    expect(listFiles(folder)).to.deep.equal(['top\\é.js']);
  });

  it('gets an extension from a gallery', async () => {
    const { url } = await gallery([{ name: 'other', version: '2.0.0' }]);
    const request = { id: 'tests.other', gallery: url, editorVersion: '1.137.0', preRelease: false };
    const { manifest } = await fetchFromGallery(newContext({ mirrors: { gallery: url } }), request);
    expect(manifest.version).to.equal('2.0.0');
  });

  describe('by the command line', () => {
    function commandLine(url: string) {
      const cwd = makeFolder({}, awkwardName);
      const local = makeFolder({}, awkwardName);
      const env = { EXTEST_CACHE: undefined, LOCALAPPDATA: local, EXTEST_VSCODE_MIRROR: url };
      const start = (...args: string[]) => startOnWindows(args, { cwd: withSmallDrive(cwd), env });
      const get = (storage: string) => start('get-vscode', '--host=desktop', '-c', '1.137.0', '-s', storage);
      return { start, get, cwd, cached: () => listFiles(local) };
    }

    it('has a second run wait for the lock, downloads once into %LOCALAPPDATA%, and prunes that', async () => {
      let send!: (finish: () => void) => void;
      const asked = new Promise<() => void>((resolve) => (send = resolve));
      const service = await serviceWith({ send: (_request, response) => send(() => response.end(service.archive)) });
      const { start, get, cwd, cached } = commandLine(service.url);
      const first = get('one');
      await first.printed('Downloading');
      const second = get('two');
      await second.printed('Waiting for another run');
      (await asked)();
      for (const run of [first, second]) {
        expectExit(await run.finished, 0);
        expect(listFiles(run.temp)).to.deep.equal([]);
      }
      expect([service.downloads(), existsSync(path.join(cwd, 'two', 'editor.json'))]).to.deep.equal([1, true]);
      expect(cached().filter((name) => /^extest-ui\\v1\\desktop\\.*\\Code\.exe$/.test(name))).to.have.length(1);
      expectExit(await start('cache', 'prune', '--all').finished, 0);
      expect(cached()).to.deep.equal([]);
    }).timeout(180_000);

    it('finds nothing wrong with the machine, and names the cache', async () => {
      const run = await commandLine((await serviceWith()).url).start('doctor', '--host=desktop', '-c', '1.137.0')
        .finished;
      expectExit(run, 0);
      expect(run.stdout).to.contain(`${awkwardName}\\extest-ui`).and.contain('1.137.0 can be downloaded');
    });

    it('keeps nothing that fails its checksum', async () => {
      const { get, cached } = commandLine((await serviceWith({ sha256: '0'.repeat(64) })).url);
      expectError(await get('storage').finished, /does not match its published checksum/);
      expect(cached()).to.deep.equal([]);
    });
  });
});
