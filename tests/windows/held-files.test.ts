import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { resolveOptions } from '@extest-ui/cli/out/options/options';
import { resetProfile } from '@extest-ui/session/out/profile';
import { Storage } from '@extest-ui/session/out/storage';
import { WorkspaceCopy } from '@extest-ui/session/out/workspace-copy';
import { Cache, clearUpAfterDeadRuns, makeTemporaryFolder, runProcess, writeAtomically } from '@extest-ui/setup';
import { expect } from 'chai';
import { expectExit } from '../support/cli';
import { messageOf } from '../support/errors';
import { listFiles, makeFolder, writeFiles } from '../support/files';
import { eventually } from '../support/processes';
import { captureOutput } from '../support/setup';
import { awkwardName, hold, holdFolder, startScript, untilWaiting, whileHeld } from '../support/windows';

describe('a file that is held open under Wine', () => {
  const output = captureOutput();

  describe('in the profile', () => {
    let storage: Storage, reset: () => Promise<void>;
    const state = path.join('User', 'state.vscdb');
    const log = path.join('logs', 'window1', 'renderer.log');
    const fresh = ['.extest-profile', path.join('User', 'settings.json')];
    beforeEach(async () => {
      const options = resolveOptions({ storage: makeFolder({}, awkwardName) }, {}, {});
      storage = Storage.of(options);
      reset = () => resetProfile(storage, options, { keepLogs: false });
      await reset();
      writeFiles(storage.profile, { [state]: '', [log]: '' });
    });

    it('is waited for', async () => {
      const letGo = hold(path.join(storage.profile, state));
      await Promise.all([reset(), untilWaiting(output).finally(letGo)]);
      expect(listFiles(storage.profile)).to.deep.equal(fresh);
    });

    it('stops the run by name if it stays held, since the editor would find its old state', async () => {
      const file = path.join(storage.profile, state);
      expect(await whileHeld(file, () => messageOf(reset()))).to.contain(`${file} is in use by another program`);
    });

    it('may stay if it is a log', async () => {
      writeFiles(storage.logsFolder, { 'editor.log': '' });
      await whileHeld(storage.logFile('editor'), () => whileHeld(path.join(storage.profile, log), reset));
      expect(listFiles(storage.profile)).to.deep.equal([...fresh, log]);
    });
  });

  describe('in the cache', () => {
    const build = (folder: string) => Promise.resolve(void writeFiles(folder, { 'bin/tool': 'whole' }));

    it('is waited for when a new installation gets its name', async () => {
      let leaving: Promise<unknown> | undefined;
      const installation = await new Cache(makeFolder()).provide('drivers', 'tool', {
        name: 'tool',
        async build(folder) {
          await build(folder);
          const leave = await holdFolder(folder);
          leaving = untilWaiting(output).finally(() => void leave());
        },
      });
      await leaving;
      expect(readFileSync(path.join(installation, 'bin/tool'), 'utf8')).to.equal('whole');
    });

    it('stays until the next use if a killed run has left it', async () => {
      const cache = new Cache(makeFolder());
      const left = writeFiles(cache.pathOf('drivers', 'tool/i-abcdef.staging'), { half: '' });
      const provide = () => cache.provide('drivers', 'tool', { name: 'tool', build });
      const installation = await whileHeld(path.join(left, 'half'), provide);
      expect(existsSync(left)).to.equal(true);
      expect([await provide(), existsSync(left)]).to.deep.equal([installation, false]);
    });
  });

  it('is replaced once its reader has finished', async () => {
    const folder = makeFolder({ 'record.json': 'old' });
    const file = path.join(folder, 'record.json');
    const reader = openSync(file, 'r');
    await Promise.all([writeAtomically(file, 'new'), untilWaiting(output).finally(() => closeSync(reader))]);
    expect([readdirSync(folder), readFileSync(file, 'utf8')]).to.deep.equal([['record.json'], 'new']);
  });

  it("keeps no process from starting, if it is the run's ledger", async () => {
    const ledger = path.join(makeTemporaryFolder('any'), '..', 'ledger.json');
    const ask = () => runProcess({ name: 'cmd', command: 'cmd.exe', args: ['/c', 'echo', 'ran'] });
    expect(await whileHeld(ledger, ask)).to.contain('ran');
  });

  it("is left behind with no error, if it is the storage folder's lock", async () => {
    const storage = new Storage(makeFolder());
    const lock = path.join(storage.root, 'in-use.json');
    await whileHeld(lock, await storage.claim(makeFolder()));
    expect(JSON.parse(readFileSync(lock, 'utf8')).pid).to.equal(process.pid);
  });

  it('lets a restart go on, if it is in the copy of the workspace', async () => {
    const project = makeFolder({ [`${awkwardName}/é.txt`]: 'a' }, awkwardName);
    const copy = new WorkspaceCopy({ project, resources: [], storage: makeFolder(), extensionsFolder: makeFolder() });
    const file = path.join(copy.pathOf(path.join(project, awkwardName)), 'é.txt');
    await whileHeld(file, () => copy.remove());
    expect(existsSync(file)).to.equal(true);
    await copy.remove();
    expect(existsSync(file)).to.equal(false);
  });

  it("leaves a run's exit code as it is, and is removed afterwards", async () => {
    const run = startScript(`runAndExit(async () => {
      for (const name of ['free', 'held']) fs.writeFileSync(path.join(setup.makeTemporaryFolder(name), name), '');
      console.log('ready');
      await new Promise((resolve) => process.stdin.once('data', resolve));
      return 7;
    });`);
    await run.printed('ready');
    const held = path.join(
      run.temp,
      listFiles(run.temp).find((name) => name.endsWith('held'))!,
    );
    await whileHeld(held, async () => {
      run.child.stdin.write('\n');
      expectExit(await run.finished, 7);
      expect(listFiles(run.temp).map((name) => path.basename(name))).to.deep.equal(['held', 'ledger.json']);
    });
    expect(run.stderr).to.contain(`left for a later run to remove. ${held} is in use by another program`);
    await eventually(() => expect(readdirSync(run.temp)).to.deep.equal([]));
  });

  it('does not stop the clearing up after a dead run, and goes with a later one', async () => {
    const ledger = { version: 1, owner: { pid: process.pid, started: '1' }, processes: [] };
    const dead = writeFiles(path.join(tmpdir(), 'extest-run-dead'), {
      'ledger.json': ledger,
      'a/held': '',
      'b/free': '',
    });
    await whileHeld(path.join(dead, 'a/held'), clearUpAfterDeadRuns);
    expect(listFiles(dead)).to.deep.equal([path.join('a', 'held'), 'ledger.json']);
    await clearUpAfterDeadRuns();
    expect(existsSync(dead)).to.equal(false);
  });
});
