import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { format, resolveConfig } from 'prettier';
import { expectError, expectExit, expectNothingLeft, extest, loopbackOnly, startExtest } from '../support/cli';
import { makeFolder, root, writeFiles } from '../support/files';
import { flows } from '../support/flows.mjs';
import { freePort, personAt } from '../support/person.mjs';
import { eventually } from '../support/processes';
import { copySample, edit } from '../support/sample';

describe('extest record', function () {
  this.timeout(240_000);
  const cwd = copySample('todo');
  const read = (name: string) => readFileSync(path.join(cwd, name), 'utf8');
  const compile = () =>
    execFileSync(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc'), '--noUnusedLocals'], {
      cwd,
      stdio: 'inherit',
    });
  const settings = makeFolder({ 'settings.json': { 'terminal.integrated.env.linux': { HOME: makeFolder() } } });
  const flags = ['--headless', loopbackOnly, '-o', path.join(settings, 'settings.json')];
  const replay = (file: string) =>
    extest(['setup-and-run', file, '--from_source', '--strict', '--call_timeout=5s', ...flags], {
      cwd,
      env: { TEST_PASSWORD: 'another' },
    });

  async function startRecording(...args: string[]) {
    const port = await freePort();
    const run = startExtest(['record', ...args, ...flags, `--launch_arg=--remote-debugging-port=${port}`], { cwd });
    await run.printed('To end, click');
    return { run, person: await personAt(port) };
  }
  before(compile);

  it('refuses a file that exists, or that is no test', async () => {
    expectError(await extest(['record', 'src/extension.ts'], { cwd }), /never overwrites/);
    expectError(await extest(['record', 'src'], { cwd }), /\.ts or a \.js file/);
  });

  it("writes the sample's test, beside the one that is there, and then goes on through the whole workbench", async () => {
    const { run, person } = await startRecording();
    const file = 'src/ui-test/recorded-2.test.ts';
    await flows['adds a task'].perform(person);
    const sample = path.join(root, 'samples/todo/src/ui-test/recorded.test.ts');
    const style = { ...(await resolveConfig(sample)), filepath: sample };
    await eventually(async () => expect(await format(read(file), style)).to.equal(readFileSync(sample, 'utf8')));
    expect(readFileSync(path.join(root, 'wiki/recording.md'), 'utf8')).to.contain(readFileSync(sample, 'utf8'));

    await person.command('todo: clear', 'Todo: Clear All');
    await person.see('.dialog-buttons');
    await person.press('Escape');
    await person.click('.sidebar .monaco-list-row', 'Buy', 'right');
    await person.click('.monaco-menu .action-label', 'Remove');
    for (const name of ['edits an export', 'uses the panel', 'signs in'] as const) await flows[name].perform(person);
    await person.stop();
    expectExit(await run.finished, 0);
    expectNothingLeft(run);
    expect(read(file)).not.to.match(/hunter2|Not recorded|setTimeout|sleep|By\.css/);
    compile();
    expectExit(await replay(file), 0);
  });

  it('has written a test that fails when the extension is broken', async () => {
    edit(path.join(cwd, 'out', 'extension.js'), ...(flows['adds a task'].fault as [string, string]));
    const run = await replay('src/ui-test/recorded-2.test.ts');
    expectExit(run, 1);
    expect(run.stdout).to.match(/'Soon'[^]*'Later'/);
  });

  it('says what it cannot express, shows expressions, leaves an edited file alone, and ends with Ctrl-C', async () => {
    const { run, person } = await startRecording('checks/odd.test.js', '-r', makeFolder({ 'a.txt': '' }));
    await person.pick('Locate', '.statusbar-item', '1 to do');
    await run.printed("await new StatusBar().getItem('1 to do')");
    expect(existsSync(path.join(cwd, 'checks'))).to.equal(false);
    await person.click('.editor-group-container');
    await eventually(() =>
      expect(read('checks/odd.test.js')).to.match(/\/\/ Not recorded: a click on .*\n.*throw new Error/),
    );
    writeFiles(cwd, { 'checks/odd.test.js': 'mine' });
    await person.point('.explorer-folders-view .monaco-list-row', 'a.txt');
    await person.click('.pane-header .action-label', 'New Folder');
    await person.see('.explorer-folders-view input');
    await person.type('dir');
    await person.press('Enter');
    await person.see('.explorer-folders-view .label-name', 'dir');
    await person.command('todo: export', 'Todo: Export');
    await person.see('.view-line', '- Water');
    await person.type('(x');
    await person.press('v', 2);
    await eventually(() => expect(read('checks/odd-2.test.js')).to.contain('clipboard'));
    run.child.kill('SIGINT');
    expectExit(await run.finished, 130);
    expectNothingLeft(run);
    expect(read('checks/odd.test.js')).to.equal('mine');
    expect(read('checks/odd-2.test.js'))
      .to.contain("const { Key, SideBarView, TextEditor, VSBrowser, waitFor, Workbench } = require('extest-ui');")
      .and.match(/getAction\('New Folder\.\.\.'\)\);\n.*\.click\(\);\n.*sendKeys\('dir' \+ Key\.ENTER\)/)
      .and.contain("Editor.typeText('(x');");
    expect(run.stderr).to.contain('The test is in checks/odd-2.test.js').and.contain('asserts nothing yet');
  });
});
