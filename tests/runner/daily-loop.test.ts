import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectExit, expectNothingLeft, extest, loopbackOnly, type Run, startExtest } from '../support/cli';
import { manifest, root } from '../support/files';
import { processesOf } from '../support/processes';
import { makeProject } from '../support/project';

const extension = (answer: string) => `import * as vscode from 'vscode';
export function activate(): void { vscode.commands.registerCommand('demo.ask', () => '${answer}'); }`;

const esmTest = (word: string) => `import { VSBrowser } from 'extest-ui';
import { helped } from './helper.mjs';
it('asks', async () => console.log('${word}', helped, await VSBrowser.instance.runCommand('demo.ask')));`;

describe('the daily loop: init, and then --watch', function () {
  this.timeout(180_000);
  let run: Run, cwd: string;
  const write = (name: string, text: string) => writeFileSync(path.join(cwd, name), text);
  const compile = () =>
    execFileSync(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc')], { cwd, stdio: 'inherit' });
  const editorProcess = () => processesOf(run).find(({ command }) => command.includes('server-main.js'))!.pid;

  /** What the run that a change sets off prints. */
  async function outputAfter(change: () => unknown, until = 'Watching for changes') {
    run.stdout = run.stderr = '';
    change();
    await run.printed(until);
    return run.stdout + run.stderr;
  }

  before(async () => {
    const contributes = { commands: [{ command: 'demo.ask', title: 'Ask "What\'s Up"', category: 'Demo' }] };
    const compilerOptions = { module: 'node16', rootDir: 'src', outDir: 'out', strict: true, skipLibCheck: true };
    cwd = makeProject(
      {
        'package.json': manifest({ main: 'out/extension.js', contributes }),
        'tsconfig.json': { compilerOptions },
        'src/extension.ts': extension('yes'),
      },
      { '@types': '@types' },
    );
    expectExit(await extest(['init'], { cwd }), 0);
    compile();
    write('src/ui-test/helper.mjs', `export const helped = 'helped';`);
    write('src/ui-test/more.test.mjs', esmTest('first'));
    const { scripts } = JSON.parse(readFileSync(path.join(cwd, 'package.json'), 'utf8'));
    const args = scripts['ui-test'].replaceAll('"', '').split(' ').slice(1);
    run = startExtest(
      [...args, 'src/ui-test/*.test.mjs', '--watch', '--pause_on_failure', '--headless', loopbackOnly],
      { cwd },
    );
    await run.printed('Watching for changes');
  });
  after(() => run?.child.kill());

  it("has a first test that passes, and that the project's compiler accepts", () => {
    expect(run.stdout)
      .to.match(/activates[^]*has its command in the palette[^]*3 passing/)
      .and.not.contain('failing');
  });

  it('runs a changed test again, alone, in the same editor', async () => {
    const editor = editorProcess();
    expect(await outputAfter(() => write('src/ui-test/more.test.mjs', esmTest('second')))).to.match(
      /second helped yes[^]*1 passing/,
    );
    expect(editorProcess()).to.equal(editor);
  });

  it('runs all again after a change to a helper', async () => {
    expect(await outputAfter(() => write('src/ui-test/helper.mjs', `export const helped = 'anew';`))).to.match(
      /second anew yes[^]*3 passing/,
    );
  });

  it('reloads for a changed extension, once it has been compiled', async () => {
    const output = await outputAfter(() => (write('src/extension.ts', extension('no')), compile()));
    expect(output)
      .to.match(/second anew no[^]*3 passing/)
      .and.contain('Reloading');
  });

  it('goes on after a file that cannot be loaded', async () => {
    expect(await outputAfter(() => write('src/ui-test/new.test.ts', 'it(('))).to.match(
      /new\.test\.ts cannot be loaded/,
    );
  });

  it('pauses at a failure until Enter is pressed', async () => {
    const failing = `it('fails', () => { throw new Error('look at me'); }); it('comes next', () => console.log('went on'));`;
    expect(await outputAfter(() => write('src/ui-test/new.test.ts', failing), 'Press Enter'))
      .to.contain('look at me')
      .and.not.contain('went on');
    expect(await outputAfter(() => run.child.stdin.write('\n'))).to.match(/went on[^]*1 failing/);
  });

  it('leaves nothing after Ctrl-C', async () => {
    run.child.kill('SIGINT');
    expectExit(await run.finished, 130);
    expectNothingLeft(run);
  });
});
