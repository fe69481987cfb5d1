import { readdirSync, readFileSync, statSync } from 'node:fs';
import { once } from 'node:events';
import { connect } from 'node:net';
import path from 'node:path';
import { expect } from 'chai';
import {
  expectError,
  expectExit,
  expectNothingLeft,
  extest,
  importExtest,
  loopbackOnly,
  startExtest,
} from '../support/cli';
import { makeFolder, manifest, writeFiles } from '../support/files';
import { eventually, processesMentioning } from '../support/processes';
import { makeProject, readResults } from '../support/project';

const extension = (answer: string) => `const vscode = require('vscode');
exports.activate = () => vscode.commands.registerCommand('demo.ask', () => '${answer} ' + process.env.DEMO_WORD);`;
const asks = `${importExtest} const { Workbench, EditorView } = extest;
it('asks', async function () {
  console.log('open:', await new EditorView().getOpenEditorTitles(), require('./helper.js'), (await import('./imported.mjs')).default, this.fromHook, await browser.runCommand('demo.ask'));
  await browser.runCommand('workbench.action.files.newUntitledFile');
});`;
const hooks = (word: string) => `exports.mochaHooks = { beforeEach() { this.fromHook = '${word}'; } };`;

describe('an editor that stays open', function () {
  this.timeout(180_000);
  const contributes = { commands: [{ command: 'demo.ask', title: 'Ask' }] };
  const cwd = makeProject({
    'package.json': manifest({ main: 'out/main.js', contributes, scripts: { 'vscode:prepublish': 'node build.js' } }),
    'build.js': `require('node:fs').cpSync('src', 'out', { recursive: true })`,
    'src/main.js': extension('one'),
    '.mocharc.json': { timeout: 60_000, require: ['./test/hooks.js'] },
    'extester.config.json': { setup: { storage: '.extest' }, run: { launchArgs: [loopbackOnly.replace(/^.*?=/, '')] } },
    'test/asks.js': asks,
    'test/helper.js': `module.exports = 'helped';`,
    'test/imported.mjs': `export default 'imported';`,
    'test/hooks.js': hooks('hooked'),
  });
  const temp = makeFolder();
  const place = (env = {}) => ({ cwd, temp, env: { DEMO_WORD: 'word', ...env } });
  const run = (args: string[], env = {}) => extest(args, place(env));
  const test = (more: string[] = [], env = {}) => run(['setup-and-run', 'test/asks.js', '--keep_open', ...more], env);
  const idsOf = (text: string) =>
    processesMentioning(temp).flatMap(({ pid, command }) => (command.includes(text) ? pid : []));
  const editor = () => idsOf('server-main.js');
  let first: number[];
  after(() => run(['close']));

  it('builds the extension, runs the tests, and is left running', async () => {
    const ran = await test();
    expectExit(ran, 0);
    expect(ran.stdout).to.contain('open: [] helped imported hooked one word');
    expect(ran.stderr).to.contain('idle for 30m');
    expect((first = editor())).to.have.length(1);
  });

  it('is reset for the next run, which has the tests, their helpers and their hooks as they are now', async () => {
    writeFiles(cwd, {
      'test/helper.js': `module.exports = 'anew';`,
      'test/imported.mjs': `export default 'again';`,
      'test/hooks.js': hooks('rehooked'),
    });
    const ran = await test();
    expect(ran.stdout).to.contain('open: [] anew again rehooked one word');
    expect([ran.stderr, editor()]).to.deep.equal(['', first]);
  });

  it("takes a folder of the extension's for no test's, whatever it is called", async () => {
    writeFiles(cwd, { 'out/test/controller.js': '' });
    expect((await test()).stderr).to.contain('Reloading');
  });

  it('builds and reloads an extension that has changed', async () => {
    writeFiles(cwd, { 'src/main.js': extension('two') });
    expect((await test()).stdout).to.contain('two word');
    expect(editor()).to.deep.equal(first);
  });

  it('builds for a chosen source that has been saved unchanged, and is therefore newer than its compiled test', async () => {
    const source = `it('is compiled', () => {});`;
    writeFiles(cwd, {
      'src/spec/a.test.ts': source,
      'src/spec/a.test.js': source,
      'src/spec/a.test.js.map': { version: 3, sources: ['../../src/spec/a.test.ts'], mappings: '' },
    });
    const chosen = () => run(['setup-and-run', 'out/spec/*.js', '--only=src/spec/a.test.ts', '--keep_open']);
    expectExit(await chosen(), 0);
    writeFiles(cwd, { 'src/spec/a.test.ts': source });
    expectExit(await chosen(), 0);
  });

  it('exits with 1 for a failure, whose evidence has a snapshot, and with 2 for a mistake', async () => {
    writeFiles(cwd, { 'test/fails.js': `it('fails', () => { throw new Error('no'); });` });
    expectExit(await run(['run-tests', 'test/fails.js', '--keep_open']), 1);
    expect(readResults(path.join(cwd, '.extest/report')).failureOf('fails').outline).to.contain('new ActivityBar()');
    expectError(await run(['run-tests', 'test/none.js', '--keep_open']), /none\.js/);
    expectError(await test(['--coverage']), /--keep_open and --coverage/);
    expect(editor()).to.deep.equal(first);
  });

  it('serves exec and snapshot from any shell, and tells what has changed on screen', async () => {
    const code = `await VSBrowser.instance.evaluate((vscode) => void vscode.window.showWarningMessage('Hot'));
      console.log('printed'); return [new Workbench(), 6 * 7];`;
    const ran = await run(['exec', code], { DEMO_WORD: 'another' });
    expectExit(ran, 0);
    expect(ran.stdout).to.match(
      /^printed\nResult: \[ \[Workbench], 42 ]\nOn screen:\n\+ notification \(warning\) → .*'Hot'/,
    );
    expect((await run(['snapshot'])).stdout).to.contain("waitForNotification('Hot')");
    expect(editor()).to.deep.equal(first);
  });

  it('fails exec for an error, a missing await, and code that does not end, and goes on working', async () => {
    const failures = {
      "1;\nawait new ModalDialog().pushButton('No')": /No dialog[^]*At line 2/,
      "new ModalDialog().pushButton('No'); return 1": /nobody awaited/,
      "await new Workbench().waitForNotification('Never', 60000)": /not ended after 2 s.*waitForNotification/,
      'const a: number = 1': /SyntaxError[^]*no types/,
    };
    for (const [code, told] of Object.entries(failures)) {
      const ran = await run(['exec', code, '--timeout', '2s']);
      expectExit(ran, 1);
      expect(ran.stdout).to.match(told);
    }
    expectError(await run(['exec']), /No code was given/);
    expect((await run(['exec', 'await new StatusBar().isDisplayed();'])).stdout).to.contain('Result: true');
  });

  it('takes back the stubs that code has left, outlives its late exception, and is strict for one command', async () => {
    const stubs = `require('assert').ok = () => {}; StatusBar.prototype.getItems = () => 'stub';
      process.once('SIGUSR2', () => { require('fs').writeFileSync('.thrown', ''); throw new Error('late'); });`;
    expectExit(await run(['exec', stubs]), 0);
    process.kill(idsOf('daemon-main.js')[0], 'SIGUSR2');
    await eventually(() => statSync(path.join(cwd, '.thrown')));
    const next = await run([
      'exec',
      "require('assert').ok((await new StatusBar().getItems()) === 'stub', 'unstubbed')",
    ]);
    expect([next.code, next.stdout.includes('unstubbed'), next.stderr.includes('has thrown: late')]).to.deep.equal([
      1,
      true,
      true,
    ]);
    const lenient = "await new Workbench().executeCommand('notifications.hideToasts')";
    expect([(await run(['exec', lenient, '--strict'])).code, (await run(['exec', lenient])).code]).to.deep.equal([
      1, 0,
    ]);
    expect(editor()).to.deep.equal(first);
  });

  it('is in a folder that only this user can enter, and does nothing without its secret', async () => {
    const folder = readdirSync(temp)
      .map((name) => path.join(temp, name))
      .find((each) => /extest-run-/.test(each))!;
    expect(statSync(folder).mode & 0o077).to.equal(0);
    const { details } = JSON.parse(readFileSync(path.join(folder, 'daemon.json'), 'utf8'));
    for (const line of ['null', '{', JSON.stringify({ secret: '0'.repeat(64), order: { kind: 'close' } })]) {
      const socket = connect(details.address).on('data', (data) => expect.fail(String(data)));
      socket.write(`${line}\n`);
      await once(socket, 'close');
    }
    expect(editor()).to.deep.equal(first);
  });

  it('is restarted when the environment has changed', async () => {
    const ran = await test([], { DEMO_WORD: 'changed' });
    expect(ran.stdout).to.contain('two changed');
    expect(ran.stderr).to.contain('a change in the variable DEMO_WORD.');
    expect(editor()).to.have.length(1).and.not.deep.equal(first);
  });

  it('is replaced without a word when it has died, and ends when it has been idle', async () => {
    const [daemon] = idsOf('daemon-main.js');
    process.kill(daemon, 'SIGKILL');
    await eventually(() => expect(editor()).to.deep.equal([]));
    const ran = await test(['--idle_timeout', '1s']);
    expectExit(ran, 0);
    expect(ran.stderr).not.to.match(/error|warning/i);
    await eventually(() => expectNothingLeft(ran));
  });

  it('ends with a run that is interrupted, and with close', async () => {
    writeFiles(cwd, { 'test/hangs.js': `it('hangs', () => new Promise(() => console.log('hanging')));` });
    const hanging = startExtest(['setup-and-run', 'test/hangs.js', '--keep_open'], place());
    await hanging.printed('hanging');
    hanging.child.kill('SIGINT');
    expectExit(await hanging.finished, 130);
    await eventually(() => expectNothingLeft(hanging));

    expectError(await run(['exec', '1', '-r', 'absent']), /absent/);
    const closed = await run(['close']);
    expect(closed.stderr).to.contain('has been closed');
    expectNothingLeft(closed);
    expect((await run(['close'])).stderr).to.contain('No editor is open');
  });
});
