import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectExit, expectNothingLeft, importExtest, loopbackOnly, type Run, startExtest } from '../support/cli';
import { extensionFiles } from '../support/files';
import { eventually, processesOf } from '../support/processes';
import { makeProject, readResults } from '../support/project';

/** Each with what marks its command line, and what the test that it dies in is told. */
const victims = {
  'extension host': [/--type=extensionHost/, /^Error: The extension host has crashed/],
  'editor': [/server-main\.js/, /^Error: The editor was ended by SIGKILL/],
  'driver': [/chromedriver --port/, /^Error: ChromeDriver was ended by SIGKILL/],
  'renderer': [/--type=renderer/, /^Error: The editor's window is gone: tab crashed/],
};

const deaths = `${importExtest}
const { driver } = browser, workbench = new extest.Workbench();
const works = async () => assert.match(await driver.getTitle() + await workbench.getAttribute('class'), /monaco-workbench/);
for (const victim of ${JSON.stringify(Object.keys(victims))}) {
  it('loses its ' + victim, async () => {
    await works();
    console.log('kill the ' + victim);
    // Where a process of ours ends, even a test that is not talking to the editor fails at once.
    await (victim === 'renderer' ? workbench.waitForNotification('never', 600000) : new Promise(() => {}));
  });
}
it('keeps its driver and page objects', async () => {
  await works();
  await browser.setSetting('editor.fontSize', 30);
  globalThis.host = await browser.evaluate(() => process.pid);
});`;

const next = `${importExtest}
it('has a new editor and profile', async () => {
  const [host, size] = await browser.evaluate((vscode) => [process.pid, vscode.workspace.getConfiguration('editor').inspect('fontSize').globalValue]);
  assert.deepEqual([host === globalThis.host, size], [false, undefined]);
});
it('is run by the Mocha of the project', function () { assert.ok(this.test instanceof require('mocha').Test && require('mocha/package.json').version.startsWith('11.')); });
it('ends its extension host and its editor on purpose', async () => {
  const pids = () => browser.evaluate(() => [process.pid, process.ppid]), seen = await pids();
  await browser.runCommand('workbench.action.reloadWindow');
  seen.push(...await pids());
  await browser.restart();
  assert.equal(new Set([...seen, ...await pids()]).size, 5);
});
it('ends the process', () => process.exit(0));`;

describe('a run whose editor dies', function () {
  this.timeout(400_000);
  let run: Run, cwd: string, results;

  before(async () => {
    cwd = makeProject({ ...extensionFiles(), '1.js': deaths, '2.js': next }, { mocha: 'mocha-11' });
    const flags = ['--from_source', '--timeout=0', '--isolate=restart', '-s', 'store', loopbackOnly];
    run = startExtest(['setup-and-run', '1.js', '2.js', ...flags], { cwd });
    for (const [victim, [mark]] of Object.entries(victims)) {
      await run.printed(`kill the ${victim}`);
      for (const { pid } of processesOf(run).filter(({ command }) => mark.test(command))) process.kill(pid, 'SIGKILL');
    }
    await run.finished;
    results = readResults(path.join(cwd, 'store', 'report'));
  });

  for (const [victim, [, cause]] of Object.entries(victims)) {
    it(`fails the test in which the ${victim} dies, with the cause`, () => {
      expect(results.failureOf(`loses its ${victim}`).message).to.match(cause);
    });
  }

  it('goes on in a new editor, and starts another for the next file', () => {
    expect(Object.values(results.states).slice(4), run.stdout).to.deep.equal(['passed', 'passed', 'passed', 'passed']);
  });

  it('keeps the logs of the editors that died, and what they last showed', () => {
    expect(
      readFileSync(path.join(cwd, 'store/logs/editor.log'), 'utf8').match(/HTTP server listening/g),
    ).to.have.length(7);
    expect(results.failureOf('loses its extension host').screenshot).to.match(/\.png$/);
    expect(results.failureOf('loses its driver').gaps.join()).to.contain('No screenshot');
  });

  it('does not exit with 0 when a test ends the process, and leaves nothing', async () => {
    expectExit(run, 2);
    expect(run.stderr).to.contain('process.exit()');
    expect(readFileSync(path.join(cwd, 'store/report/junit.xml'), 'utf8')).to.contain(
      '<error message="The process ended',
    );
    await eventually(() => expectNothingLeft(run));
  });
});
