import { mkdirSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { Cache, defaultCacheFolder, pruneCache } from '@extest-ui/setup';
import { releaseFor, chooseRelease, cacheKeyOf } from '@extest-ui/setup/out/web-editor/releases';
import { expect } from 'chai';
import { messageOf } from '../support/errors';
import { listFiles, makeFolder, writeFiles } from '../support/files';
import { captureOutput, newContext } from '../support/setup';

describe('the cache', () => {
  captureOutput();
  const recipe = (files: Record<string, string>, failure?: Error) => ({
    name: 'thing',
    build: (folder) => (writeFiles(folder, files), failure ? Promise.reject(failure) : Promise.resolve()),
  });

  it('builds an entry once for runs that ask at the same time', async () => {
    const cache = new Cache(makeFolder());
    const [first, second] = await Promise.all([
      cache.provide('web', 'key', recipe({ a: '' })),
      cache.provide('web', 'key', recipe({ b: '' })),
    ]);
    expect([second, listFiles(first).length]).to.deep.equal([first, 1]);
  });

  it('keeps nothing of a build that fails', async () => {
    const cache = new Cache(makeFolder());
    expect(await messageOf(cache.provide('web', 'key', recipe({ half: '' }, new Error('broken'))))).to.equal('broken');
    expect(listFiles(cache.root)).to.deep.equal([]);
  });

  it('takes over the lock and discards the work of a run that was killed while unpacking', async () => {
    const cache = new Cache(makeFolder({ 'v1/web/key/i-1.staging/half': '' }));
    mkdirSync(cache.pathOf('web', 'key.lock'));
    utimesSync(cache.pathOf('web', 'key.lock'), 1, 1);
    expect(await cache.installed('web')).to.deep.equal([]);
    expect(listFiles(await cache.provide('web', 'key', recipe({ whole: '' })))).to.deep.equal(['whole']);
    expect(listFiles(cache.root).filter((file) => file.endsWith('half'))).to.deep.equal([]);
  });

  it('names a folder that it cannot use', async () => {
    const cache = new Cache(path.join(makeFolder({ file: '' }), 'file'));
    expect(await messageOf(cache.provide('web', 'key', recipe({})))).to.match(
      /^Cannot write to the cache .*file\.[^]*EXTEST_CACHE/,
    );
  });

  it('keeps themes and measurements through a prune, unless that is of all', async () => {
    const cache = new Cache(makeFolder({ 'v1/themes/a.json': '', 'v1/measurements/b.json': '', 'mine.txt': '' }));
    await pruneCache(cache, { all: false });
    expect(listFiles(cache.root)).to.have.length(3);
    await pruneCache(cache, { all: true });
    expect(listFiles(cache.root)).to.deep.equal(['mine.txt']);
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
    for (const release of releases)
      writeFiles(context.cache.pathOf('web', cacheKeyOf(release)), { 'entry.json': { version: 1, about: {} } });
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
