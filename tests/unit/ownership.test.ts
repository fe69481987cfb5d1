import {
  chmodSync,
  lchownSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import path from 'node:path';
import { resolveOptions } from '@extest-ui/cli/out/options/options';
import { ReportFolder } from '@extest-ui/runner';
import { Preparation, Storage } from '@extest-ui/session';
import { ExtensionsFolder } from '@extest-ui/session/out/extensions/extensions-folder';
import { UnpackedExtensions } from '@extest-ui/session/out/hosts/standalone/unpacked-extensions';
import { StartUpCache } from '@extest-ui/session/out/hosts/web/start-up-cache';
import { resetProfile } from '@extest-ui/session/out/profile';
import { saveScreenshot } from '@extest-ui/session/out/screenshots';
import { Cache, pruneCache } from '@extest-ui/setup';
import { expect } from 'chai';
import { expectError, expectExit, extest } from '../support/cli';
import { messageOf } from '../support/errors';
import { listFiles, makeFolder, manifest, root, writeFiles } from '../support/files';
import { captureOutput } from '../support/setup';

const realProfile = { 'User/settings.json': '{ "editor.fontSize": 17 }', 'Backups/unsaved': 'a day of work' };
const within = (folder: string, files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const contentOf = (folder: string) =>
  Object.fromEntries(listFiles(folder).map((name) => [name, readFileSync(path.join(folder, name), 'utf8')]));

function link(target: string, ...place: string[]) {
  const file = path.join(...place);
  mkdirSync(path.dirname(file), { recursive: true });
  rmSync(file, { recursive: true, force: true });
  symlinkSync(target, file, 'junction');
  return file;
}

/** All that a run does to its storage folder before the editor starts. */
function prepare(storage: string, given = {}, more = {}) {
  const options = { ...resolveOptions({ storage, ...given }, {}, {}), ...more };
  return Preparation.use(options, 'follow set-up', (run) => resetProfile(run.storage, options, { keepLogs: false }));
}

async function usedStorage() {
  const storage = makeFolder();
  await prepare(storage);
  return storage;
}

/** Only root can give files away. Anyone else gets the same by handing the product another id as its own. */
async function withFilesOfOthers(owners: Record<string, number>, work: () => Promise<void>) {
  const getuid = process.getuid!.bind(process);
  if (getuid() === 0) for (const [file, uid] of Object.entries(owners)) lchownSync(file, uid, uid);
  else process.getuid = () => getuid() + 1;
  await work().finally(() => (process.getuid = getuid));
}

describe('the storage folder', () => {
  const output = captureOutput();

  for (const name of ['settings', 'logs', 'extensions', 'packages', 'start-up-cache', 'report', 'vite']) {
    it(`is refused if its ${name} is a link`, async () => {
      const files = { ...realProfile, 'editor.log': 'mine' };
      const storage = await usedStorage();
      const theirs = makeFolder(files);
      const place = link(theirs, storage, name);
      expect(await messageOf(prepare(storage))).to.equal(
        `${place} is a link to ${theirs}, where files would be deleted or overwritten.\n  Remove the link, or choose another folder than ${storage}.`,
      );
      expect(contentOf(theirs)).to.deep.equal(files);
    });
  }

  it("may have a link of the user's for its screenshots, but not another user's", async () => {
    const folder = makeFolder();
    const theirs = makeFolder({ 'a.png': 'mine' });
    const place = link(theirs, folder, 'screenshots');
    await prepare(folder);
    const session = { driver: { takeScreenshot: () => Promise.resolve('QQ==') } as any, storage: new Storage(folder) };
    await saveScreenshot(session, 'b');
    expect(contentOf(theirs)).to.deep.equal({ 'a.png': 'mine', 'b.png': 'A' });
    await withFilesOfOthers({ [place]: 1234 }, async () => {
      expect(await messageOf(prepare(folder))).to.contain('screenshots is a link to');
    });
  });

  it("is refused if a link leads to a worker's folder", async () => {
    const storage = makeFolder();
    const theirs = makeFolder();
    link(theirs, storage, 'workers');
    const ofWorker = { storage: new Storage(storage).ofWorker(1), sharedStorage: storage };
    expect(await messageOf(prepare(storage, {}, ofWorker))).to.contain('workers is a link to');
    expect(listFiles(theirs)).to.deep.equal([]);
  });

  it('is checked again at a restart', async () => {
    const folder = makeFolder();
    const theirs = makeFolder(realProfile);
    const options = resolveOptions({ storage: folder }, {}, {});
    await Preparation.use(options, 'follow set-up', async ({ storage }) => {
      const restart = async () => resetProfile(storage, options, { keepLogs: true });
      link(theirs, folder, 'settings');
      expect(await messageOf(restart())).to.contain('settings is a link to');
      rmSync(path.join(folder, 'settings'));
      writeFiles(folder, within('settings', realProfile));
      expect(await messageOf(restart())).to.contain('settings is not an editor profile that tests have left');
    });
    expect(contentOf(theirs)).to.deep.equal(realProfile);
  });

  const usersOwn: Record<string, [Record<string, string>, string]> = {
    'a real profile by the name of ours': [within('settings', realProfile), 'settings is not an editor profile'],
    'a real profile itself': [realProfile, 'holds the data of a real editor'],
    '~/.vscode': [{ 'argv.json': '{}', 'extensions/extensions.json': '[]' }, 'holds the data of a real editor'],
    'a file by the name of our record': [{ 'editor.json': '{}' }, 'editor.json is not from a test run'],
    'a file by the name of our lock': [{ 'in-use.json': '[1]' }, 'in-use.json is not from a test run'],
    'a log by the name of ours': [{ 'logs/editor.log': 'mine' }, 'editor.log is not from a test run'],
  };
  for (const [what, [files, message]] of Object.entries(usersOwn)) {
    it(`is refused and left as it was: ${what}`, async () => {
      const storage = makeFolder(files);
      expect(await messageOf(prepare(storage))).to.contain(message);
      expect(contentOf(storage)).to.deep.equal(files);
    });
  }

  it('is refused if a real profile has taken the place of ours', async () => {
    const storage = await usedStorage();
    rmSync(path.join(storage, 'settings'), { recursive: true });
    writeFiles(storage, within('settings', realProfile));
    expect(await messageOf(prepare(storage))).to.contain('settings is not an editor profile that tests have left');
    expect(contentOf(path.join(storage, 'settings'))).to.deep.equal(realProfile);
  });

  it('may hold the settings that a later command is given, which are kept', async () => {
    const seed = { 'User/settings.json': '{ "editor.fontSize": 23 }' };
    const storage = makeFolder(within('settings', seed));
    expect(await messageOf(prepare(storage))).to.contain('settings is not an editor profile that tests have left');
    await prepare(storage, { codeSettings: `${storage}/settings/User/settings.json` });
    expect(contentOf(/moved to (.*)\.$/m.exec(output.text)![1])).to.deep.equal(seed);
  });

  it('is refused if it is a link to the extension', async () => {
    const extensionDevelopmentPath = makeFolder();
    const storage = link(extensionDevelopmentPath, makeFolder(), 'store');
    expect(await messageOf(prepare(storage, { extensionDevelopmentPath }))).to.contain('holds the extension itself');
  });

  const testProfile = within('settings', {
    'User/settings.json': JSON.stringify(
      {
        'workbench.editor.enablePreview': false,
        'window.dialogStyle': 'custom',
        'security.workspace.trust.enabled': false,
        'files.simpleDialog.enable': true,
      },
      undefined,
      '\t',
    ),
    'User/globalStorage/state': '',
  });
  const earlier = {
    'ExTester': { 'VSCode-linux-x64/code': '', 'chromedriver-linux64/chromedriver': '' },
    'version 0.1.0': { '.extest-storage': 'extest-ui keeps its files in this folder\n', 'logs/editor.log': '' },
    'a CI cache that drops dot files': {
      'editor.json': readFileSync(`${root}/tests/stored/v1/storage/editor.json`, 'utf8'),
    },
  };
  for (const [who, files] of Object.entries(earlier)) {
    it(`is taken over from ${who}`, async () => {
      const storage = makeFolder({ ...files, ...testProfile });
      await prepare(storage);
      expect(listFiles(storage).filter((name) => name.startsWith('settings'))).to.deep.equal([
        'settings/.extest-profile',
        'settings/User/settings.json',
      ]);
      expect(output.text).to.equal('');
    });

    it(`is taken over from ${who}, with a doubtful profile moved aside`, async () => {
      const storage = makeFolder({ ...files, ...within('settings', realProfile) });
      await prepare(storage);
      expect(contentOf(/moved to (.*)\.$/m.exec(output.text)![1])).to.deep.equal(realProfile);
    });
  }

  it('may be a link that the user has named, and so may the folders in it', async () => {
    const storage = link(makeFolder(), makeFolder(), 'store');
    const [extensionsDir, reportDir] = ['extensions', 'report'].map((name) => link(makeFolder(), storage, name));
    await prepare(storage, { extensionsDir, reportDir });
    await prepare(path.join(link(makeFolder(), makeFolder(), 'tmp'), 'store'));
  });

  it("may be another user's if it is named, as a mounted volume is", async () => {
    const storage = await usedStorage();
    await withFilesOfOthers({ [storage]: 1234, [`${storage}/settings`]: 1234 }, () => prepare(storage));
  });

  it("is refused if its profile is a third user's", async () => {
    const storage = await usedStorage();
    // Named as the storage folder's root, the file system's own makes every user of the machine a third one.
    const beneathRoot = { storageRoot: '/', namedFolders: ['/'] };
    await withFilesOfOthers({ [`${storage}/settings`]: 1234 }, async () => {
      expect(await messageOf(prepare(storage, {}, beneathRoot))).to.match(/belongs to another user \(id \d+\)/);
    });
  });

  it('has a link in the place of a file replaced, not written through', async () => {
    const folder = await usedStorage();
    const theirs = makeFolder({ a: 'mine', b: 'mine', c: 'mine' });
    link(`${theirs}/a`, folder, '.extest-storage');
    link(`${theirs}/b`, folder, 'screenshots', 'soft.png');
    linkSync(`${theirs}/c`, path.join(folder, 'screenshots', 'hard.png'));
    link(theirs, folder, 'settings', 'User');
    await prepare(folder);
    const session = { driver: { takeScreenshot: () => Promise.resolve('AAAA') } as any, storage: new Storage(folder) };
    for (const name of ['soft', 'hard']) await saveScreenshot(session, name);
    expect(contentOf(theirs)).to.deep.equal({ a: 'mine', b: 'mine', c: 'mine' });
  });

  for (const place of ['browser', 'browser/Default/Cache/Cache_Data']) {
    it(`has no link followed at start-up-cache/${place}`, async () => {
      const files = { 'notes': 'mine', 'Default/Cache/Cache_Data/notes': 'mine' };
      const folder = makeFolder();
      const theirs = makeFolder(files);
      link(theirs, folder, place);
      expect(await messageOf((async () => new StartUpCache(folder).dropAllButWorkbench())())).to.contain('is a link');
      expect(contentOf(theirs)).to.deep.equal(files);
    });
  }
});

describe('the default storage folder', () => {
  const report = path.join(root, 'tests/stored/v1/report');
  const run = (temp: string, ...args: string[]) =>
    extest(args, { cwd: makeFolder(), temp, env: { TEST_RESOURCES: undefined, BROWSER: 'none' } });

  it('is made for its user alone', async () => {
    const temp = makeFolder();
    expectExit(await run(temp, 'merge-reports', report), 1);
    expect(statSync(`${temp}/test-resources`).mode & 0o777).to.equal(0o700);
  });

  it('is refused if it is a link, unless it is named', async () => {
    const temp = makeFolder();
    const theirs = makeFolder();
    const storage = link(theirs, temp, 'test-resources');
    for (const command of [['get-vscode', '--offline'], ['merge-reports', report], ['show-report']])
      expectError(await run(temp, ...command), /test-resources is a link to .*\n {2}It is the default storage folder/);
    expect(listFiles(theirs)).to.deep.equal([]);
    expectExit(await run(temp, 'merge-reports', report, '--storage', storage), 1);
  });

  const prepareUnnamed = (storage: string) => prepare(storage, {}, { namedFolders: [] });

  it('is refused if everyone can write to it, but not if its group can', async () => {
    const storage = makeFolder();
    chmodSync(storage, 0o1777);
    expect(await messageOf(prepareUnnamed(storage))).to.contain('can be written to by everyone');
    chmodSync(storage, 0o775);
    await prepareUnnamed(storage);
  });

  it("is refused if it is another user's", async () => {
    const storage = makeFolder();
    await withFilesOfOthers({ [storage]: 1234 }, async () => {
      expect(await messageOf(prepareUnnamed(storage))).to.contain(`${storage} belongs to user id`);
    });
    expect(listFiles(storage)).to.deep.equal([]);
  });
});

describe('an extensions folder', () => {
  captureOutput();

  it('keeps an extension that is developed in it', async () => {
    const folder = makeFolder({
      'extensions.json': [{ identifier: { id: 'tests.demo' }, relativeLocation: 'demo' }],
      '.extest-installed.json': { version: 1, extensions: { 'tests.demo': { digest: '', stamp: {} } } },
      'demo/package.json': manifest(),
      'demo/.git/HEAD': '',
    });
    const store = new ExtensionsFolder(folder, () => Promise.resolve(''));
    for (const change of [() => store.uninstall('tests.demo'), () => store.install([{ id: 'tests.demo' } as any])])
      expect(await messageOf(change())).to.contain("demo holds an extension's sources, as its .git shows");
    expect(existsSync(`${folder}/demo/.git/HEAD`)).to.equal(true);
  });

  it('does not take a command line that ends well for an installation', async () => {
    const store = new ExtensionsFolder(makeFolder(), () => Promise.resolve('Nothing to do\r\n'));
    expect(await messageOf(store.install([]))).to.match(/has not installed extest-ui\.bridge\.\n +\| Nothing to do\n/);
  });

  it('has no link followed to the standalone extensions', async () => {
    const folder = makeFolder();
    const theirs = makeFolder({ 'tests_demo/a': 'mine' });
    link(theirs, folder, '.standalone');
    expect(await messageOf(new UnpackedExtensions(folder).uninstall('tests.demo'))).to.contain('is a link');
    expect(listFiles(theirs)).to.deep.equal(['tests_demo/a']);
  });
});

describe('a report folder', () => {
  const results = { ...new ReportFolder(`${root}/tests/stored/v1/report`).read(), tests: [] };

  it('has links replaced, not written through', () => {
    const folder = makeFolder();
    const theirs = makeFolder({ 'index.html': 'mine' });
    for (const name of ['index.html', 'junit.xml', 'results.json']) link(path.join(theirs, name), folder, name);
    new ReportFolder(folder).write(results);
    expect(contentOf(theirs)).to.deep.equal({ 'index.html': 'mine' });
  });

  it("leaves another report's evidence alone", () => {
    const folder = makeFolder();
    const theirs = makeFolder({ [`${'a'.repeat(32)}.png`]: '' });
    link(theirs, folder, 'evidence');
    expect(() => new ReportFolder(folder).write(results)).to.throw('evidence is a link');
    expect(listFiles(theirs)).to.have.length(1);
  });
});

describe("a cache that holds files of the user's", () => {
  captureOutput();

  it('keeps them through a prune, also beyond a link', async () => {
    const files = { 'v1/web/site/index.html': 'mine', 'v1/themes/dark.json': '{}' };
    const folder = makeFolder(files);
    const theirs = makeFolder({ 'printer/setup': 'mine' });
    link(theirs, folder, 'v1', 'drivers');
    writeFiles(folder, { 'v1/drivers/old/i-0a1b2c.staging/a': '', 'v1/themes/web-0123456789abcdef.json': '{}' });
    await pruneCache(new Cache(folder), { all: true });
    rmSync(path.join(folder, 'v1', 'drivers'));
    expect([contentOf(folder), listFiles(theirs)]).to.deep.equal([files, ['printer/setup']]);
  });

  it('keeps them in the place of an entry', async () => {
    const folder = makeFolder();
    const theirs = makeFolder({ 'notes': 'mine', 'i-0a1b2c.staging/a': '' });
    link(theirs, folder, 'v1', 'web', 'key');
    await new Cache(folder).provide('web', 'key', { name: 'thing', build: () => Promise.resolve() });
    expect(listFiles(theirs)).to.include('notes').and.not.include('i-0a1b2c.staging/a');
  });
});
