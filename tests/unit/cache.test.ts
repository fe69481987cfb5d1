import { mkdirSync, readdirSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { Cache, defaultCacheFolder } from '@extest-ui/setup';
import { releaseFor, chooseRelease, cacheKeyOf } from '@extest-ui/setup/out/web-editor/releases';
import { expect } from 'chai';
import { messageOf } from '../support/errors';
import { listFiles, makeFolder, writeFiles } from '../support/files';
import { captureOutput, newContext } from '../support/setup';

describe('the cache', () => {
  const output = captureOutput();

  it('builds an entry once for runs that ask at the same time', async () => {
    const cache = new Cache(makeFolder());
    let builds = 0;
    const build = (staging) => Promise.resolve(void writeFiles(staging, { file: String(++builds) }));
    const [first, second] = await Promise.all([cache.provide('web', 'key', build), cache.provide('web', 'key', build)]);
    expect([builds, second, listFiles(first)]).to.deep.equal([1, first, ['file']]);
    expect(output.text).to.contain('Waiting for another run');
  });

  it('keeps nothing of a build that fails', async () => {
    const cache = new Cache(makeFolder());
    const build = (staging) => Promise.reject(new Error(listFiles(writeFiles(staging, { half: '' })).join()));
    expect(await messageOf(cache.provide('web', 'key', build))).to.equal('half');
    expect(readdirSync(cache.pathOf('web'))).to.deep.equal([]);
  });

  it('takes over the lock and discards the work of a run that was killed', async () => {
    const cache = new Cache(makeFolder({ 'v1/web/key.staging/half': '' }));
    mkdirSync(cache.pathOf('web', 'key.lock'));
    utimesSync(cache.pathOf('web', 'key.lock'), 1, 1);
    expect(await cache.keys('web')).to.deep.equal([]);
    expect(
      listFiles(
        await cache.provide('web', 'key', (staging) => Promise.resolve(void writeFiles(staging, { whole: '' }))),
      ),
    ).to.deep.equal(['whole']);
  });

  it('names a folder that it cannot use', async () => {
    const cache = new Cache(path.join(makeFolder({ file: '' }), 'file'));
    expect(await messageOf(cache.provide('web', 'key', () => Promise.resolve()))).to.match(
      /^Cannot write to the cache .*file\.[^]*EXTEST_CACHE/,
    );
  });

  it('lives where each system keeps caches', () => {
    expect(defaultCacheFolder({ XDG_CACHE_HOME: '/x' }, 'linux')).to.equal('/x/extest-ui');
    expect(defaultCacheFolder({}, 'darwin')).to.match(/Library\/Caches\/extest-ui$/);
    expect(defaultCacheFolder({ LOCALAPPDATA: '/l' }, 'win32')).to.equal('/l/extest-ui');
  });
});

describe('choosing a release of the web editor', () => {
  const output = captureOutput();

  function offlineWith(...releases: string[]) {
    const context = newContext({ offline: true });
    for (const release of releases) mkdirSync(context.cache.pathOf('web', cacheKeyOf(release)), { recursive: true });
    return context;
  }

  it('maps a VS Code version to the same number, or else to the same minor', () => {
    const releases = ['4.113.0', '4.113.1', '4.136.2'];
    expect(['1.113.0', '1.136.1', '1.120.0', '2.113.0'].map((version) => releaseFor(version, releases))).to.deep.equal([
      '4.113.0',
      '4.136.2',
      undefined,
      undefined,
    ]);
  });

  it('needs no network for a version that is cached', async () => {
    expect(await chooseRelease(offlineWith('4.112.0', '4.137.0'), '1.112.0')).to.equal('4.112.0');
    expect(output.text).to.equal('');
  });

  it('falls back to the newest cached one for "latest", and says so', async () => {
    expect(await chooseRelease(offlineWith('4.99.0', '4.137.0'), 'latest')).to.equal('4.137.0');
    expect(output.text).to.contain('Using VS Code 1.137.0, the newest in the cache');
  });

  it('refuses what is no version', async () => {
    expect(await messageOf(chooseRelease(offlineWith(), 'newest'))).to.contain('The web host cannot run "newest"');
  });
});
