import { existsSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { Storage } from '@extest-ui/session/out/storage';
import { isAlive, ownIdentity, runProcess, Subprocess } from '@extest-ui/setup';
import { expect } from 'chai';
import { expectError, expectExit } from '../support/cli';
import { messageOf } from '../support/errors';
import { extensionFiles, listFiles, makeFolder, writeFiles } from '../support/files';
import { eventually } from '../support/processes';
import { awkwardName, isRunning, startOnWindows, startScript } from '../support/windows';

/** Starts a daemon, which outlives it as a language server may outlive the editor, and prints the daemon's id. */
const leavesDaemon = `const daemon = require('node:child_process').spawn(process.execPath, ['-e', 'console.log(); setInterval(() => {}, 1000)'], { detached: true });
  daemon.stdout.once('data', () => console.log('daemon ' + daemon.pid + '.') || (process.argv[1] === 'exit' && process.exit()));`;

describe('processes under Wine', () => {
  it('ends what a process has left running when it exited, which frees its folder', async () => {
    const cwd = makeFolder();
    const child = new Subprocess({
      name: 'Parent',
      command: process.execPath,
      args: ['-e', leavesDaemon, 'exit'],
      cwd,
    });
    await child.exited;
    const daemon = Number(/daemon (\d+)/.exec(child.output)![1]);
    expect([child.isRunning, isRunning(daemon)]).to.deep.equal([false, true]);
    expect(() => rmSync(cwd, { recursive: true })).to.throw(/EBUSY/);
    await child.stop();
    expect(isRunning(daemon)).to.equal(false);
    await eventually(() => rmSync(cwd, { recursive: true }));
  });

  it('leaves no process and no file when the run is killed', async () => {
    const run = startScript(`
      const child = new setup.Subprocess({ name: '', command: process.execPath, args: ['-e', ${JSON.stringify(leavesDaemon)}], cwd: setup.makeTemporaryFolder('busy') });
      child.waitForOutput(/daemon \\d+\\./, 30000).then(console.log);`);
    await run.printed('daemon');
    const daemon = Number(/daemon (\d+)/.exec(run.stdout)![1]);
    expect([isRunning(daemon), readdirSync(run.temp).length]).to.deep.equal([true, 1]);
    run.child.kill();
    await eventually(() => expect([isRunning(daemon), readdirSync(run.temp)]).to.deep.equal([false, []]));
  });

  it('still ends a child where optional dependencies were left out', async () => {
    const script = `runAndExit(async () => {
      const child = new setup.Subprocess({ name: '', command: process.execPath, args: ['-e', 'setInterval(() => {}, 1000)'] });
      const before = child.isRunning;
      await child.stop();
      await child.exited;
      console.log(JSON.stringify([setup.ownIdentity().started, before, child.isRunning, setup.isAlive(${JSON.stringify(ownIdentity())})]));
    });`;
    const run = await startScript(script, { env: { NODE_PATH: undefined } }).finished;
    expectExit(run, 0);
    expect(JSON.parse(run.stdout)).to.deep.equal(['', true, false, true]);
  });

  it('does not take a process that has the id of a dead run for that run', async () => {
    const project = makeFolder();
    const folder = makeFolder();
    const release = await new Storage(folder).claim(project);
    expect(await messageOf(new Storage(folder).claim(project))).to.contain(`Another run (process ${process.pid})`);
    release();
    const dead = { pid: process.pid, started: '133000000000000000' };
    expect([isAlive(ownIdentity()), isAlive(dead)]).to.deep.equal([true, false]);
    writeFiles(folder, { 'in-use.json': { version: 1, ...dead } });
    (await new Storage(folder).claim(project))();
    expect(existsSync(path.join(folder, 'in-use.json'))).to.equal(false);
  });

  it('passes arguments to a .cmd file, as npm is, and quotes one that fails', async () => {
    const folder = makeFolder(
      {
        'tool.cmd': '@node "%~dp0tool.js" %*\r\n',
        'tool.js': 'console.log(JSON.stringify(process.argv.slice(2))); process.exitCode = process.argv[2] ? 0 : 3;',
      },
      'Zoë 日本語',
    );
    const tool = { name: 'The tool', command: path.join(folder, 'tool.cmd') };
    const args = ['install', `--prefix=${folder}`];
    expect(JSON.parse(await runProcess({ ...tool, args }))).to.deep.equal(args);
    expect(await messageOf(runProcess({ ...tool, args: [] }))).to.equal('The tool exited with code 3.\n  | []');
  });

  it('reaches the process that keeps an editor open through a pipe, after the command that started it has ended', async () => {
    const place = { cwd: makeFolder(extensionFiles(), awkwardName), temp: makeFolder() };
    const run = (...args: string[]) => startOnWindows(args, place).finished;
    // Only that process looks at the resources, and it stays for a while though it has started no editor.
    expectError(await run('exec', '1', '-r', 'absent'), /absent/);
    expect((await run('close')).stderr).to.contain('has been closed');
    await eventually(() => expect(listFiles(place.temp)).to.deep.equal([]));
  }).timeout(120_000);

  it('names a program that is none', async () => {
    const command = path.join(makeFolder({ 'Code.exe': 'text' }, awkwardName), 'Code.exe');
    expect(await messageOf(runProcess({ name: 'It', command, args: [] }))).to.contain(
      `It could not be started: ${command} cannot be run`,
    );
  });

  it('says so when a path is too long to start a program in', async () => {
    const cwd = makeFolder({}, path.join('x'.repeat(160), 'y'.repeat(160)));
    expect(await messageOf(runProcess({ name: 'It', command: process.execPath, args: ['-v'], cwd }))).to.equal(
      `It could not be started: ${cwd} has ${cwd.length} characters, and Windows allows 258.`,
    );
  });
});
