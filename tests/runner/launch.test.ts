import { expect } from 'chai';
import { expectExit, expectNothingLeft, extest, loopbackOnly } from '../support/cli';
import { extensionFiles } from '../support/files';
import { eventually } from '../support/processes';
import { makeProject } from '../support/project';

const script = `import assert from 'node:assert';
import { test } from 'node:test';
import { ActivityBar, launch, VSBrowser } from 'extest-ui';
import { Storage } from '${require.resolve('@extest-ui/session')}';

test('a view', async () => {
  await assert.rejects(launch({ resource: ['a'] }), /no option "resource"/);
  await new Storage('store').claim(process.cwd() + '/extension');
  const browser = await launch({ extensionDevelopmentPath: 'extension', storage: 'store', resources: ['fixture'], launchArgs: ['${loopbackOnly.replace('--launch_arg=', '')}'] });
  try {
    assert.equal(browser, VSBrowser.instance);
    await browser.waitForExtension('tests.demo');
    const view = await (await new ActivityBar().getViewControl('Explorer')).openView();
    assert.ok(await (await view.getContent().getSection('fixture')).findItem('note.txt'));
    assert.match(await browser.evaluate((vscode) => vscode.extensions.getExtension('tests.demo').extensionPath), /store.workers.1/);
  } finally {
    await browser.quit();
  }
  assert.throws(() => browser.driver, /No editor is running/);
  await browser.quit();
});`;

describe('launch()', function () {
  this.timeout(180_000);

  it('gives node:test a session, beside another that holds the storage folder, and lets the process end', async () => {
    const extension = Object.entries(extensionFiles()).map(([name, content]) => [`extension/${name}`, content]);
    const cwd = makeProject({ ...Object.fromEntries(extension), 'fixture/note.txt': '', 'view.test.mjs': script });
    const run = await extest([], { cwd, cli: 'view.test.mjs' });
    expectExit(run, 0);
    expect(run.stdout).to.match(/pass 1/);
    await eventually(() => expectNothingLeft(run));
  });
});
