import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readVsix } from '@extest-ui/setup';
import { expect } from 'chai';
import { globSync } from 'glob';
import { expectExit, expectNothingLeft, extest, importExtest, loopbackOnly, type Run } from '../support/cli';
import { extensionFiles, listFiles, makeFolder } from '../support/files';

// One editor start is costly, so one run makes many observations and writes them down.
const observations = `${importExtest}
const seen = globalThis.seen;
const http = require('node:http');
const statusOf = (url, headers) => new Promise((resolve, reject) =>
  http.get(url, { headers }, (response) => resolve(response.resume().statusCode)).on('upgrade', () => resolve(101)).on('error', reject));

it('observes', async () => {
  seen.titles = await new extest.EditorView().getOpenEditorTitles();
  seen.sizes = [await browser.driver.executeScript('return [innerWidth, innerHeight]')];
  await browser.driver.manage().window().setRect({ width: 800, height: 600 });
  await extest.waitFor(async () => (await browser.driver.executeScript('return innerWidth')) !== 1280);
  seen.sizes.push(await browser.driver.executeScript('return [innerWidth, innerHeight]'));

  Object.assign(seen, await browser.evaluate((vscode) => ({
    env: process.env,
    folders: vscode.workspace.workspaceFolders.map(({ name }) => name),
    fontSize: vscode.workspace.getConfiguration('editor').fontSize,
    extensions: vscode.extensions.all.map(({ id }) => id),
    wasActive: vscode.extensions.getExtension('tests.demo').isActive,
  })));

  const { origin } = new URL(await browser.driver.getCurrentUrl());
  const upgrade = { connection: 'Upgrade', upgrade: 'websocket', origin, 'sec-websocket-key': 'MDEyMzQ1Njc4OWFiY2RlZg==', 'sec-websocket-version': '13' };
  const secret = (await browser.driver.manage().getCookie('code-server-session')).value;
  const file = origin + '/vscode-remote-resource?path=' + encodeURIComponent(__filename);
  seen.origin = origin;
  seen.secret = secret;
  seen.statuses = {
    page: await statusOf(origin),
    file: await statusOf(file),
    wrongSecret: await statusOf(file, { cookie: 'code-server-session=' + '0'.repeat(64) }),
    socket: await statusOf(origin, upgrade),
    rightSecret: await statusOf(file, { cookie: 'code-server-session=' + secret }),
  };
});`;

const hooks = `const seen = (globalThis.seen = { order: [] });
exports.mochaGlobalSetup = () => seen.order.push('setup');
exports.mochaHooks = { beforeAll() { seen.order.push('root hook'); } };
exports.mochaGlobalTeardown = () => require('node:fs').writeFileSync(process.env.SEEN_FILE, JSON.stringify(seen));`;

const failures = `describe('a/b', () => {
  it('fails', () => { throw new Error('as planned'); });
  it('fails', () => { throw new Error('again'); });
  it('is left out', function () { this.skip(); });
  it('times out', () => new Promise(() => {})).timeout(10);
  describe('hook', () => { before(() => { throw new Error('in a hook'); }); it('never runs', () => {}); });
});
setInterval(() => {}, 1000);`;

describe('extest setup-and-run', function () {
  this.timeout(180_000);
  let cwd: string, home: string, output: string, run: Run, seen;
  let filesBefore: string[], homeBefore: string[];

  before(async () => {
    output = makeFolder();
    home = makeFolder({
      '.vscode/extensions/mine.marker-1.0.0/package.json': {
        name: 'marker',
        publisher: 'mine',
        version: '1.0.0',
        engines: { vscode: '*' },
      },
    });
    const ordered = (name: string) => `it('${name}', () => { seen.order.push('${name}'); });`;
    cwd = makeFolder(
      {
        ...extensionFiles({ activationEvents: ['onStartupFinished'] }),
        '.vscodeignore': '!**/*.json\n',
        '.mocharc.cjs': `module.exports = { timeout: 60000, require: './hooks.js', reporter: 'xunit', 'reporter-option': ['output=${output}/junit.xml'] };`,
        'hooks.js': hooks,
        'loader.js': '',
        'settings.json': '\ufeff{ // mine\r\n "editor.fontSize": 21, }',
        'open me/note.txt': '',
        'test/z-first.js': ordered('z-first'),
        'test/more/2.js': ordered('2') + failures,
        'test/more/1.js': ordered('1') + observations,
      },
      'projé & co',
    );
    filesBefore = listFiles(cwd);
    homeBefore = listFiles(home);
    const env = {
      HOME: home,
      SEEN_FILE: path.join(output, 'seen.json'),
      NODE_OPTIONS: '--require ./loader.js',
      ELECTRON_RUN_AS_NODE: '1',
      GITHUB_TOKEN: 'dummy',
      PORT: '1',
      CODE_SERVER_HOST: 'ignored',
    };
    const flags = [
      '-s',
      'störage & co',
      '-e',
      'ext ü',
      '-o',
      'settings.json',
      '--window-size=1280x800',
      '--offline',
      loopbackOnly,
    ];
    run = await extest(
      ['setup-and-run', 'test/z-first.js', '', 'test/more/*.js', ...flags, '-r', 'open me', 'open me/note.txt'],
      { cwd, env },
    );
    expectExit(run, 1);
    seen = JSON.parse(readFileSync(env.SEEN_FILE, 'utf8'));
  });

  it('opens the resources, applies the settings and has start-up extensions active before the first test', () => {
    expect(seen).to.deep.include({ folders: ['open me'], titles: ['note.txt'], fontSize: 21, wasActive: true });
  });

  it("honours Mocha's config, and runs files in the order of the patterns", () => {
    expect(seen.order).to.deep.equal(['setup', 'root hook', 'z-first', '1', '2']);
    expect(readFileSync(path.join(output, 'junit.xml'), 'utf8')).to.match(/<testsuite [^>]*errors="4"[^]*as planned/);
  });

  it('saves a screenshot of each failed test and hook, at the path that it prints', () => {
    const printed = [...run.stderr.matchAll(/^Screenshot: (.*)$/gm)].map(([, file]) => file);
    expect(printed.map((file) => path.relative(cwd, file))).to.deep.equal(
      ['a_b fails', 'a_b fails (2)', 'a_b times out', "a_b hook 'before all' hook for 'never runs'"].map(
        (name) => `störage & co/screenshots/${name}.png`,
      ),
    );
    for (const file of printed) expect(readFileSync(file).subarray(1, 4).toString()).to.equal('PNG');
  });

  it('gives the page the size that was asked for', () => {
    expect(seen.sizes).to.deep.equal([
      [1280, 800],
      [800, 600],
    ]);
  });

  it("passes the caller's environment to the extension, but for what would harm the editor", () => {
    expect(seen.env).to.include({ GITHUB_TOKEN: 'dummy', PORT: '1', HOME: home });
    expect(seen.env).not.to.have.property('NODE_OPTIONS');
    expect(JSON.stringify(seen.env)).not.to.contain(seen.secret);
  });

  it('serves the editor on loopback, and only to the holder of the secret', () => {
    expect(seen.origin).to.match(/^http:\/\/127\.0\.0\.1:/);
    expect(seen.statuses).to.deep.equal({ page: 302, file: 401, wrongSecret: 401, socket: 401, rightSecret: 200 });
  });

  it("neither loads nor changes the user's own VS Code", () => {
    expect(seen.extensions).to.include('tests.demo').and.not.include('mine.marker');
    expect(listFiles(home).filter((file) => /code|copilot/i.test(file))).to.deep.equal(homeBefore);
  });

  it('leaves no file in the project but in the folders it was given, and keeps those out of the VSIX', async () => {
    expect(listFiles(cwd).filter((file) => !/^(störage & co|ext ü)\//.test(file))).to.deep.equal(filesBefore);
    expect(existsSync(path.join(cwd, 'ext ü', 'tests.demo-1.0.0', 'main.js'))).to.equal(true);
    const [vsix] = globSync('störage & co/packages/*/extension.vsix', { cwd, absolute: true });
    expect((await readVsix(vsix)).contents.filter((file) => /^(störage|ext )/.test(file))).to.deep.equal([]);
  });

  it('leaves no process and no temporary folder', () => expectNothingLeft(run));
});
