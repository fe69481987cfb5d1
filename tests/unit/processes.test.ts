import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, realpathSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { consoleMessages, listenOnFreePort } from '@extest-ui/session/out/hosts/chromedriver';
import { runProcess, Subprocess } from '@extest-ui/setup';
import { clearUpAfter } from '@extest-ui/setup/out/processes/ledger';
import { expect } from 'chai';
import { messageOf } from '../support/errors';
import { track } from '../support/children';
import { makeFolder, root } from '../support/files';
import { eventually, processesMentioning } from '../support/processes';

/** Starts a child, one in a session of its own, and one that has lost its environment and ignores SIGTERM. */
const family = (mark: string) =>
  `sleep 600 & setsid sleep 601 & env -i sh -c 'trap "" TERM; echo ready; while :; do sleep 1; done' ${mark} & wait`;

describe('processes', () => {
  it("quotes a driver's own last words, and not the console of its window", async () => {
    const message = (text: string) =>
      `[12:12:1224/185624.1:INFO:CONSOLE:7] "${text}", source: http://127.0.0.1/a.js (7)`;
    const lines = [
      message('first'),
      '[1224/185624.2:FATAL:log.cc(9)] Check failed: view',
      message('long\n'.repeat(30)),
    ];
    const args = ['-e', 'console.error(process.argv[1]); process.exitCode = 1', lines.join('\n')];
    expect(
      await messageOf(runProcess({ name: 'Driver', command: process.execPath, args, relayed: consoleMessages })),
    ).to.equal(`Driver exited with code 1.\n  | ${lines[1]}`);
  });

  it('starts a driver again if the port that it has chosen is taken, and for nothing else', async () => {
    const script = `const fs = require('node:fs');
      if (fs.existsSync('tried')) console.log('started successfully on port 7.'), setInterval(Date, 1000);
      else fs.writeFileSync('tried', ''), console.log(process.argv[1]), (process.exitCode = 1);`;
    const start = (complaint: string) =>
      listenOnFreePort({
        name: 'Driver',
        command: process.execPath,
        args: ['-e', script, complaint],
        cwd: makeFolder(),
      });
    const { service, port } = await start('IPv4 port not available. Exiting...');
    await service.stop(0);
    expect(port).to.equal('7');
    expect(await messageOf(start('No such flag'))).to.equal('Driver exited with code 1.\n  | No such flag');
  });

  it('ends a process with all that came from it', async () => {
    const mark = randomUUID();
    const child = new Subprocess({
      name: 'Family',
      command: 'sh',
      args: ['-c', family(mark)],
      env: { ...process.env, mark },
    });
    await child.waitForOutput(/ready/, 30_000);
    // Between its fork and its exec, each `sleep 1` looks like a fifth.
    await eventually(() => expect(processesMentioning(mark)).to.have.length(4));
    await child.stop(50);
    expect(processesMentioning(mark)).to.deep.equal([]);
  });

  it('uses the real path of a temporary folder that lies beneath a link, as on macOS', () => {
    const real = makeFolder();
    const link = path.join(makeFolder(), 'l');
    symlinkSync(real, link);
    const script = `JSON.stringify([require('@extest-ui/setup/out/processes/ledger').temporaryRoot(),
      require('@extest-ui/cli/out/options/defaults').defaultStorage])`;
    const printed = execFileSync(process.execPath, ['-p', script], {
      cwd: root,
      env: { ...process.env, TMPDIR: link },
    });
    const [runs, storage] = JSON.parse(String(printed));
    expect([runs, storage]).to.deep.equal([
      real.length <= 20 ? real : realpathSync('/tmp'),
      path.join(real, 'test-resources'),
    ]);
  });

  it('clears up by itself when the run is killed', async () => {
    const temp = makeFolder();
    const script = `const child = new (require('@extest-ui/setup').Subprocess)({ name: '', command: 'sh', args: ['-c', process.argv[1]] });
      child.waitForOutput(/ready/, 30000).then(console.log);`;
    const run = track(
      spawn(process.execPath, ['-e', script, family(temp)], {
        cwd: root,
        env: { ...process.env, TMPDIR: temp },
      }),
    );
    await once(run.stdout, 'data');
    run.kill('SIGKILL');
    await eventually(() => expect([processesMentioning(temp), readdirSync(temp)]).to.deep.equal([[], []]));
  });

  it("spares a process that has since been given a dead one's id", async () => {
    const mark = randomUUID();
    const stranger = track(spawn('sleep', ['600'], { env: { ...process.env, mark } }));
    const ledger = {
      version: 1,
      owner: { pid: 1, started: 'never' },
      processes: [{ pid: stranger.pid, started: '1', tag: 'old' }],
    };
    await clearUpAfter(makeFolder({ 'ledger.json': ledger }));
    expect(processesMentioning(mark)).to.have.length(1);
    stranger.kill();
  });

  it('passes arguments as they are', async () => {
    const args = ['a b', '$HOME', '"; echo', 'é&'];
    expect(await runProcess({ name: 'printf', command: 'printf', args: ['%s|', ...args] })).to.equal(
      `${args.join('|')}|`,
    );
  });

  it('explains a failure, a missing program and a timeout', async () => {
    expect(
      await messageOf(runProcess({ name: 'The job', command: 'sh', args: ['-c', 'echo why >&2; exit 3'] })),
    ).to.equal('The job exited with code 3.\n  | why');
    expect(await messageOf(runProcess({ name: 'The job', command: 'no-such-program', args: [] }))).to.equal(
      'The job could not be started: no-such-program was not found.',
    );
    expect(await messageOf(runProcess({ name: 'The job', command: 'sleep', args: ['600'], timeout: 50 }))).to.equal(
      'The job did not finish in 0.05 s.',
    );
  });
});
