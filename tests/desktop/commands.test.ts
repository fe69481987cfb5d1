import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { PNG } from 'pngjs';
import { expectExit, expectNothingLeft, extest, importExtest } from '../support/cli';
import { onStandIn } from '../support/desktop';
import { listFiles, makeFolder, manifest, writeFiles } from '../support/files';
import { eventually, processesOf } from '../support/processes';
import { makeProject } from '../support/project';
import { importFixtures } from '../support/visual';

const extension = (word = 'first') => `const vscode = require('vscode');
const kept = [];
exports.activate = (context) => {
  vscode.commands.registerCommand('demo.mode', () => vscode.ExtensionMode[context.extensionMode] + ' ${word}');
  vscode.commands.registerCommand('demo.leak', () => {
    kept.push(Buffer.alloc(8_000_000, 1));
  });
};`;
const printMode = `${importExtest} it('mode', async () => {
  await browser.waitForExtension('tests.demo');
  console.log('mode:', await browser.evaluate((vscode) => vscode.commands.executeCommand('demo.mode')));
});`;

function projectWith(files: Record<string, string | object>) {
  return makeProject({
    'package.json': manifest({ vsce: { dependencies: false } }),
    '.vscodeignore': '**\n!main.js',
    '.mocharc.json': { timeout: 60_000 },
    'main.js': extension(),
    ...files,
  });
}

describe('each command on a stand-in for desktop VS Code, as an ordinary user', function () {
  this.timeout(300_000);

  it('runs a .vscode-test config with its launchArgs, with only the bridge installed, in test mode, at the size asked for, with coverage', async () => {
    const cwd = projectWith({
      'api.test.js': `const vscode = require('vscode');
        it('mode', async () => {
          await vscode.extensions.getExtension('tests.demo').activate();
          require('node:assert').equal(await vscode.commands.executeCommand('demo.mode'), 'Test first');
          const { webview } = vscode.window.createWebviewPanel('a', 'A', 1, { enableScripts: true });
          webview.html = '<script>const api = acquireVsCodeApi(); setInterval(() => innerWidth > 300 && api.postMessage(innerWidth), 50)</script>';
          console.log('width:', await new Promise((resolve) => webview.onDidReceiveMessage(resolve)));
        }).timeout(60000);`,
      '.vscode-test.json': {
        coverage: { reporter: ['lcovonly'], include: ['main.js'] },
        tests: [
          { files: 'api.test.js', launchArgs: ['--disable-extensions', '--log', 'trace', '--user-data-dir=mine'] },
        ],
      },
    });
    const machine = await onStandIn(cwd);
    const running = machine.start(['api-tests', '--window_size=2000x1000', '--coverage']);
    const commands = () => processesOf(running).map(({ command }) => command);
    await eventually(() => expect(commands().join('\n')).to.contain('--log=trace').and.not.contain('=mine'), 120_000);
    const run = await running.finished;
    expectExit(run, 0);
    // Left to itself, the whole window would be 1200 wide.
    expect(Number(/width: (\d+)/.exec(run.stdout)![1])).to.be.within(1500, 2000);
    expect(readFileSync(path.join(cwd, 'coverage/lcov.info'), 'utf8')).to.match(/DA:4,[1-9][^]*DA:6,0/);
    expectNothingLeft(run);
  });

  it('runs --from_source as an extension under development, and --watch reloads it', async () => {
    const cwd = projectWith({ 'a.test.js': printMode });
    const run = (await onStandIn(cwd)).start(['setup-and-run', 'a.test.js', '--from_source', '--watch']);
    await run.printed('Watching for changes');
    expect(run.stdout).to.contain('mode: Development first');
    writeFiles(cwd, { 'main.js': extension('second') });
    await run.printed('mode: Development second');
    run.child.kill('SIGINT');
    expectNothingLeft(await run.finished);
  });

  it('runs --workers, and keeps the sandbox where the system allows it', async () => {
    const machine = await onStandIn(projectWith({ 'a.test.js': printMode, 'b.test.js': printMode }));
    const run = await machine.run(['setup-and-run', '*.test.js', '--workers=2'], { STAND_IN_USER_NAMESPACES: '1' });
    expectExit(run, 0);
    expect(run.stdout.match(/mode: Production first/g)).to.have.length(2);
    expect(listFiles(machine.storage).filter((file) => file.endsWith('editor.log'))).to.have.length(2);
    expect(run.stderr).not.to.contain('sandbox');
    expectNothingLeft(run);
  });

  it('gives launch() a session, in English, on a build from an installer whose user has chosen German', async () => {
    const cwd = projectWith({});
    const { folder, driver, storage, env, home } = await onStandIn(cwd, { target: 'user' });
    const options = { host: 'desktop', codePath: folder, driverPath: driver, storage, extensionDevelopmentPath: '.' };
    writeFiles(home, { '.vscode/argv.json': { locale: 'de' } });
    writeFiles(cwd, {
      'start.mjs': `import { launch } from 'extest-ui';
        const browser = await launch(${JSON.stringify(options)});
        console.log(await browser.evaluate((vscode) => vscode.env.language));
        await browser.quit();`,
    });
    const run = await extest([], { cwd, cli: 'start.mjs', env });
    expectExit(run, 0);
    expect(run.stdout).to.equal('en\n');
    expect(run.stderr).to.contain('has no portable mode and reads your own argv.json');
    await eventually(() => expectNothingLeft(run));
  });

  it('reads the themes for visual', async () => {
    const render = `(container) => void (container.innerHTML = '<p style="color: var(--vscode-errorForeground)">A</p>')`;
    // The cache outlives this test, and keeps themes by the colours that an extension contributes.
    const colors = [{ id: `demo.c${Date.now()}`, description: 'New', defaults: { dark: '#000', light: '#fff' } }];
    const cwd = projectWith({
      'package.json': manifest({ contributes: { colors } }),
      'a.fixture.ts': `${importFixtures} export default f.defineFixture({ render: ${render} });`,
    });
    const run = await (await onStandIn(cwd)).run(['visual', '--update']);
    expectExit(run, 0);
    expect(run.stderr).to.contain('on the desktop host');
    expect(listFiles(path.join(cwd, 'baselines'))).to.have.length(1);
  });

  it('names baselines by the pixel ratio, and still takes one that was made at that ratio under the plain name', async () => {
    const shot = (name: string) =>
      `it('${name}', () => extest.expectScreenshot(new extest.ActivityBar(), '${name}', { timeout: 0 }));`;
    const plainOf = `const fs = require('node:fs'); const file = (name) => 'baselines/ui/' + name + '.png';
      it('rename', () => {
        fs.copyFileSync(file('new-electron-linux@2x'), file('old-electron-linux'));
        fs.copyFileSync('other.png', file('other-electron-linux'));
      });`;
    const cwd = projectWith({
      'a.test.js': [importExtest, shot('new'), plainOf, shot('old'), shot('other')].join('\n'),
      'other.png': PNG.sync.write(new PNG({ width: 48, height: 400 })),
    });
    const flags = ['--update', '--window_size=800x600', '--launch_arg=--force-device-scale-factor=2'];
    expectExit(await (await onStandIn(cwd)).run(['setup-and-run', 'a.test.js', ...flags]), 0);
    expect(listFiles(path.join(cwd, 'baselines/ui'))).to.deep.equal([
      'new-electron-linux@2x.png',
      'old-electron-linux.png',
      'other-electron-linux.png',
      'other-electron-linux@2x.png',
    ]);
    expect(readFileSync(path.join(cwd, 'baselines/ui/other-electron-linux.png'))).to.deep.equal(
      readFileSync(path.join(cwd, 'other.png')),
    );
  });

  it('finds a leak in a webview that has a process of its own, and what holds it', async () => {
    const page = `<script>
      class Note { text = new Array(500_000).fill(0.5); }
      const notes = [];
      addEventListener('message', function remember() { parent.postMessage({ count: notes.push(new Note()) }, '*'); });
      parent.postMessage({ count: 0 }, '*');
    </script>`;
    // The stand-in's webviews share the workbench's process. A sandboxed frame in one has its own, as they have on the desktop.
    const html = `<script>
      const api = acquireVsCodeApi();
      addEventListener('message', ({ data }) => (data === 'add' ? frames[0].postMessage(1, '*') : api.postMessage(data)));
    </script><iframe sandbox="allow-scripts" srcdoc="${page}"></iframe>`;
    const cwd = projectWith({
      'a.scenario.js': `const { VSBrowser } = require('extest-ui');
        module.exports = { name: 'notes', run: () => VSBrowser.instance.evaluate(async (vscode, html) => {
          const answer = () => new Promise((resolve) => globalThis.notes.onDidReceiveMessage(resolve));
          if (!globalThis.notes) {
            globalThis.notes = vscode.window.createWebviewPanel('a', 'A', 1, { enableScripts: true }).webview;
            globalThis.notes.html = html;
            await answer();
          }
          await Promise.all([answer(), globalThis.notes.postMessage('add')]);
        }, ${JSON.stringify(html)}) };`,
    });
    const run = await (await onStandIn(cwd)).run(['leak', '--iterations=3', '--verbose']);
    expectExit(run, 1);
    expect(run.stdout.match(/^.*LEAK$/gm)).to.have.length(1);
    expect(run.stdout, run.stdout).to.match(
      /webviews' heaps .* \+4(\.0\d)? MB +LEAK[^]*code holds on[^]*notes: Array\n.*Note/,
    );
    expect(run.stderr).to.match(/iteration 3 of 3\n {2}window's heap: [^]*webviews' heaps: /);
  });

  it('keeps the editor open for the next run and for exec, reloads it, and closes it', async () => {
    const cwd = projectWith({ 'mode.js': printMode });
    const machine = await onStandIn(cwd);
    const temp = makeFolder();
    const run = (...args: string[]) => extest(args, { cwd, temp, env: machine.env });
    const test = () => run('setup-and-run', 'mode.js', '--keep_open', ...machine.flags);
    try {
      expect((await test()).stdout).to.contain('mode: Development first');
      writeFiles(cwd, { 'main.js': extension('second') });
      const again = await test();
      expect(again.stdout).to.contain('mode: Development second');
      expect(again.stderr).to.contain('Reloading').and.not.contain('Starting');
      expect((await run('exec', "await new Workbench().executeCommand('New Untitled Text File')")).stdout).to.match(
        /^\+ .*new TextEditor\(\)/m,
      );
    } finally {
      expectNothingLeft(await run('close'));
    }
  });

  describe('with a scenario', () => {
    const cwd = projectWith({
      'a.scenario.ts': `import { VSBrowser } from 'extest-ui';
        export default {
          name: 'leaks',
          setup: () => VSBrowser.instance.waitForExtension('tests.demo'),
          async run({ mark }) {
            await VSBrowser.instance.evaluate((vscode) => vscode.commands.executeCommand('demo.leak'));
            mark('cost', 7);
          },
        };`,
    });

    it('measures it with perf', async () => {
      const machine = await onStandIn(cwd);
      expectExit(await machine.run(['perf', '--no_baseline', '--runs=1']), 0);
      const { sides } = JSON.parse(readFileSync(path.join(machine.storage, 'perf-report/results.json'), 'utf8'));
      expect(sides.test.runs.map(({ measures }) => measures['mark:cost'])).to.deep.equal([7]);
    });

    it('finds its leak', async () => {
      const run = await (await onStandIn(cwd)).run(['leak', '--iterations=4']);
      expectExit(run, 1);
      expect(run.stdout).to.match(/extension host.*LEAK/i);
    });
  });
});
