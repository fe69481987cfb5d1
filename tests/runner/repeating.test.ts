import path from 'node:path';
import { expect } from 'chai';
import { expectExit, extest, importExtest, loopbackOnly } from '../support/cli';
import { extensionFiles } from '../support/files';
import { makeProject, readResults } from '../support/project';

describe('--repeat_each and --last_failed', function () {
  this.timeout(180_000);
  const cwd = makeProject({
    ...extensionFiles(),
    '.mocharc.json': { timeout: 60_000 },
    'seen.js': 'module.exports = [];',
    'a.test.js': `${importExtest}
describe('on ' + browser.version.split('.')[0], () => {
  it('starts afresh', async () => {
    assert.equal(require('./seen.js').push(1), 1);
    assert.deepEqual(await new extest.EditorView().getOpenEditorTitles(), []);
    await browser.runCommand('workbench.action.files.newUntitledFile');
  });
  it('fails now and then', () => assert.notEqual((globalThis.runs = (globalThis.runs ?? 0) + 1) % 3, 2));
});`,
  });
  const run = (...args: string[]) =>
    extest(['setup-and-run', 'a.test.js', '--from_source', '--report_dir=report', loopbackOnly, ...args], { cwd });

  it('begins each round afresh, and says how often each test has failed', async () => {
    const repeated = await run('--repeat_each=5');
    expectExit(repeated, 1);
    expect(repeated.stdout).to.match(/8 passing[^]*2 failing/);
    expect(repeated.stderr).to.contain(
      'In 5 rounds, 1 of 2 tests passed every time.\n  a.test.js:8 on 1 › fails now and then: failed 2 of 5 times\n',
    );
  });

  it('lists a file that asks the editor as it is loaded, and keeps the report', async () => {
    const listed = await run('--list', '--last_failed');
    expectExit(listed, 0);
    expect(listed.stdout).to.equal('a.test.js:8 on 1 › fails now and then\n');
    expect(readResults(path.join(cwd, 'report')).repeatEach).to.equal(5);
  });

  it('runs only what has failed, in workers too', async () => {
    await run('--last_failed', '--workers=2', '--repeat_each=2');
    const { states, repeatEach } = readResults(path.join(cwd, 'report'));
    expect([Object.keys(states), repeatEach]).to.deep.equal([['on 1 fails now and then'], 2]);
  });
});
