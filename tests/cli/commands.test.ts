import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { globSync } from 'glob';
import {
  expectError,
  expectExit,
  expectNothingLeft,
  extest,
  importExtest,
  loopbackOnly,
  sharedCache,
} from '../support/cli';
import { extensionFiles, listFiles, makeFolder, root, writeFiles } from '../support/files';
import { languagePackFor } from '../support/language-pack';
import { closeServers, serveFiles } from '../support/server';
import { gallery, updateService, vsixOf } from '../support/services';
import { standInArchive } from '../support/stand-in';

const observes = `${importExtest}
class Bell extends extest.AbstractElement {
  constructor() { super(Bell.locators.Bell.constructor); }
}
it('observes', async () => {
  const storage = process.env.TEST_RESOURCES;
  const user = (name) => require('node:fs').readFileSync(storage + '/settings/User/' + name, 'utf8');
  await browser.driver.actions().sendKeys(extest.Key.F9).perform();
  const seen = {
    keyOpened: await (await extest.InputBox.create()).getText(),
    snippets: JSON.parse(user('snippets/all.code-snippets')),
    bell: await new Bell().getAttribute('aria-label'),
    overridden: await new extest.StatusBar().getCurrentLanguage(),
    size: await browser.driver.executeScript('return [outerWidth, outerHeight]'),
    ...(await browser.evaluate(async (vscode) => {
      const ours = vscode.extensions.all.filter(({ id }) => id.startsWith('tests.'));
      await Promise.all(ours.map((extension) => extension.activate()));
      return {
        language: vscode.env.language,
        folders: vscode.workspace.workspaceFolders.map(({ name }) => name),
        fontSize: vscode.workspace.getConfiguration('editor').fontSize,
        extensions: ours.map(({ id, packageJSON }) => id + '@' + packageJSON.version).sort(),
      };
    })),
  };
  require('node:fs').writeFileSync(storage + '/seen.json', JSON.stringify(seen));
}).timeout(60000);
it('is filtered out', () => assert.fail());`;

/** A cache that shares the editor, and keeps this test's extensions to itself. */
function cacheWithWebEditor() {
  const versionFolder = makeFolder({}, 'v1');
  symlinkSync(path.join(sharedCache, 'v1', 'web'), path.join(versionFolder, 'web'));
  return path.dirname(versionFolder);
}

for (const host of ['desktop', 'web']) {
  describe(`the commands one by one, on the ${host} host${host === 'desktop' ? ' (a stand-in)' : ''}`, function () {
    this.timeout(240_000);
    let cwd: string, storage: string, seen, lastRun;
    after(closeServers);

    before(async () => {
      const market = await gallery([
        { name: 'tool', version: '2.1.0', preRelease: true, extensionDependencies: ['tests.Library', 'vscode.git'] },
        { name: 'tool', version: '2.0.0' },
        { name: 'library', version: '1.0.0' },
        { name: 'needed', version: '3.0.0' },
      ]);
      // Desktop VS Code names its gallery itself.
      const { version, archive, vscodeFolder } = await standInArchive({
        extensionsGallery: { serviceUrl: market.url },
      });
      const updates = await updateService([
        { version: '9.0.0', archive: Buffer.from('never wanted') },
        { version, archive },
      ]);
      const files = await serveFiles({ '/pack.vsix': await languagePackFor(vscodeFolder) });
      const env = {
        ...{
          CODE_VERSION: undefined,
          EXTEST_HOST: undefined,
          DISPLAY: undefined,
          MOCHA_GREP: 'filtered',
          MOCHA_INVERT: 'true',
        },
        ...(host === 'web'
          ? { EXTEST_GALLERY: market.url, EXTEST_CACHE: cacheWithWebEditor() }
          : { EXTEST_CACHE: makeFolder(), EXTEST_VSCODE_MIRROR: updates.url }),
      };

      const repository = makeFolder({
        'config/base.json': {
          run: {
            testFiles: ['../app/test/*.js'],
            keybindings: 'keys.json',
            snippets: 'snippets',
            windowSize: '1000x700',
          },
        },
        'config/keys.json': Buffer.from(
          '\ufeff// mine\r\n[{ "key": "f9", "command": "workbench.action.showCommands" },]',
          'utf16le',
        ),
        'config/snippets/all.code-snippets': '{ "hi": { "body": "hello" }, }',
        'extester.config.json': {
          extends: 'config/base.json',
          setup: { storage: 'app/store' },
          run: { resources: ['one', 'two'], cleanup: true },
        },
        'one/file': '',
        'two/file': '',
      });
      storage = path.join(repository, 'app', 'store');
      cwd = writeFiles(path.join(repository, 'app'), {
        ...extensionFiles({ extensionDependencies: ['tests.needed'] }),
        'test/a.js': observes,
        'locators.js': `const { By } = require(${JSON.stringify(root)});
          exports.locators = { Bell: { constructor: By.id('status.notifications') }, StatusBar: { language: By.id('status.problems') } };`,
        'vsix/a.vsix': await vsixOf({ name: 'dependent', extensionDependencies: ['tests.base'] }),
        'vsix/b.vsix': await vsixOf({ name: 'base' }),
        'store/settings/User/settings.json': { 'editor.fontSize': 23 },
      });

      const steps = [
        ['get-vscode', '-c', version, '--host', host, ''],
        ['get-chromedriver'],
        ['install-vsix', '-f', 'vsix/*.vsix', `${files.url}/pack.vsix`, '-i'],
        ['install-from-marketplace', '-p', 'tests.tool'],
        ['install-vsix', '-y', '--package-options', '{"useYarn":false,"packagePath":"dist"}'],
        [
          'run-tests',
          '-f',
          '-L',
          'DE',
          '-p',
          'locators.js',
          '-o',
          'store/settings/User/settings.json',
          '-l',
          'warning',
          ...(host === 'web' ? [loopbackOnly] : []),
        ],
      ];
      for (const step of steps) expectExit((lastRun = await extest(step, { cwd, env })), 0);
      seen = JSON.parse(readFileSync(path.join(storage, 'seen.json'), 'utf8'));
      expectError(
        await extest(['run-tests', '-L', 'zh-cn'], { cwd, env }),
        /The language pack for "zh-cn" is missing\.\n.*ms-ceintl\.vscode-language-pack-zh-hans/,
      );
    });

    it('runs the editor that the first command chose', () => expect(lastRun.stderr).to.contain(`on the ${host} host`));

    it('has every extension, from files, a URL and the gallery, with their dependencies', () => {
      const names = [
        'base@1.0.0',
        'demo@1.0.0',
        'dependent@1.0.0',
        'language-pack-de@1.0.0',
        'library@1.0.0',
        'needed@3.0.0',
        'tool@2.1.0',
      ];
      expect(seen.extensions).to.deep.equal(names.map((name) => `tests.${name}`));
    });

    it('applies the config file, and settings that lay in the profile', () => {
      expect(seen).to.deep.include({
        folders: ['one', 'two'],
        keyOpened: '>',
        snippets: { hi: { body: 'hello' } },
        fontSize: 23,
      });
      // A window that fills the screen is kept one pixel smaller by Chromium.
      expect(seen.size[0]).to.be.within(999, 1000);
    });

    it('shows the first window in the chosen language', () =>
      expect(`${seen.language} ${seen.bell}`).to.match(/^de .*Nötificätiöns$/));

    it('adds and overrides locators', () => expect(seen.overridden).to.match(/^0\s+0$/));

    it('puts the VSIX where the package options say', () =>
      expect(readdirSync(path.join(cwd, 'dist'))).to.deep.equal(['demo-1.0.0.vsix']));

    it('uninstalls the extension under test, and no other', () => {
      expect(globSync('extensions/tests.{demo,base}-*', { cwd: storage })).to.deep.equal([
        'extensions/tests.base-1.0.0',
      ]);
      expectNothingLeft(lastRun);
    });

    it('leaves the storage folder as test-resources.example pictures it', () => {
      const kinds = (folder: string) =>
        [...new Set(listFiles(folder).map((file) => file.split('/')[0]))].filter(
          (name) =>
            !['README.md', 'seen.json', 'screenshots', 'start-up-cache'].includes(name) &&
            !name.startsWith('settings-kept-'),
        );
      const example = path.join(root, 'test-resources.example');
      expect(kinds(storage)).to.deep.equal(kinds(example));
      const pictured = listFiles(example).filter((file) => !/README|screenshots/.test(file));
      const real = listFiles(storage).map((file) => file.replace(/^packages\/[^/]+/, 'packages/my-extension-1a2b3c4d'));
      expect(real).to.include.members(pictured);
    });
  });
}

describe('an extension that has got another id', function () {
  this.timeout(120_000);

  it('replaces its former self, and no other', async () => {
    const cwd = makeFolder(extensionFiles({ publisher: undefined }));
    const storage = makeFolder();
    const other = makeFolder({ 'a.vsix': await vsixOf({ name: 'other' }) });
    const install = async (...flags: string[]) =>
      expectExit(await extest(['install-vsix', '-s', storage, ...flags], { cwd }), 0);
    await install();
    await install('-f', path.join(other, 'a.vsix'));
    writeFiles(cwd, extensionFiles());
    await install();
    expect(globSync('*.{demo,other}-*', { cwd: path.join(storage, 'extensions') })).to.have.members([
      'tests.demo-1.0.0',
      'tests.other-1.0.0',
    ]);
  });
});

describe('the ExTester class', function () {
  this.timeout(180_000);

  it('can be subclassed, runs from source with coverage, and resolves to the exit code', async () => {
    const cwd = makeFolder({
      'package.json': {
        ...extensionFiles()['package.json'],
        contributes: { commands: [{ command: 'demo.branch', title: 'Branch' }] },
      },
      'main.js': [
        'exports.activate = () => require("vscode").commands.registerCommand("demo.branch", (left) => {',
        'if (left) {',
        'return "left";',
        '}',
        'return "right";',
        '});',
      ].join('\n'),
      '.c8rc.json': { reporter: ['lcovonly'] },
      'a.test.js': `${importExtest}
        it('passes', async () => assert.equal(await browser.runCommand('demo.branch', false), 'right')).timeout(60000);
        it('fails', () => assert.fail());`,
      'launch.js': `const { ExTester } = require(${JSON.stringify(root)});
        const { DEFAULT_RUN_OPTIONS, ReleaseQuality } = require(${JSON.stringify(path.join(root, 'out/util/codeUtil'))});
        class Mine extends ExTester {
          downloadCode(version) { console.log('my download'); return super.downloadCode(version); }
          runTests(files, options) { console.log('my run'); return super.runTests(files, options); }
        }
        new Mine('store', ReleaseQuality.Stable, undefined, true)
          .setupAndRunTests('a.test.js', 'latest', {}, DEFAULT_RUN_OPTIONS)
          .then((code) => console.log('resolved to', code));`,
    });
    // The class has no argument for the browser, so a wrapper keeps it on loopback.
    const bin = makeFolder({
      chromium: `#!/bin/sh\nexec '${(await standInArchive()).chromium}' '${loopbackOnly.replace('--launch_arg=', '')}' "$@"`,
    });
    const run = await extest([], { cwd, cli: 'launch.js', env: { PATH: `${bin}:${process.env.PATH}` } });
    expectExit(run, 0);
    expect(run.stdout).to.match(/my download\nmy run[^]*1 passing[^]*1 failing[^]*resolved to 1\n$/);
    expect(run.stderr).not.to.contain('Packaging');
    expect(readFileSync(path.join(cwd, 'coverage', 'lcov.info'), 'utf8'))
      .to.match(/SF:main\.js[^]*DA:3,0\n[^]*DA:5,1\n/)
      .and.not.contain('bridge');
  });
});
