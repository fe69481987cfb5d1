import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect } from 'chai';
import { PNG } from 'pngjs';
import { loopbackOnly, sharedCache } from '../support/cli';
import { makeFolder, root, writeFiles } from '../support/files';
import { eventually, processesMentioning } from '../support/processes';
import { copySample, edit } from '../support/sample';
import { codeOfLine, lineWith } from '../support/snapshot';

describe("extest mcp, with the SDK's own client", function () {
  this.timeout(180_000);
  const cwd = copySample('todo');
  const temp = makeFolder();
  const client = new Client({ name: 'tests', version: '1.0.0' });
  const call = (name: string, args = {}): Promise<any> =>
    client.callTool({ name, arguments: args }, undefined, { timeout: 150_000 });
  async function textOf(name: string, args = {}) {
    const { content, isError } = await call(name, args);
    expect(isError, content[0]?.text).to.equal(false);
    return content[0].text as string;
  }
  /** Calls a method of the thing on the snapshot's line that has this text. */
  async function act(text: string, method = '') {
    const snapshot = await textOf('editor_snapshot');
    const reach = codeOfLine(snapshot, lineWith(snapshot, text));
    return textOf('editor_run', {
      code: method ? reach.replace(/return (.*)$/, (_all, thing) => `return (${thing}).${method}`) : reach,
    });
  }

  before(async () => {
    execFileSync(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc')], { cwd, stdio: 'inherit' });
    const env = { ...(process.env as Record<string, string>), TMPDIR: temp, EXTEST_CACHE: sharedCache };
    const args = [path.join(root, 'out', 'cli.js'), 'mcp', loopbackOnly];
    client.onerror = (error) => expect.fail(`The protocol is broken: ${error.message}`);
    await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd, env, stderr: 'ignore' }));
  });
  after(() => client.close());

  it('starts the editor, and drives a tree with nothing but expressions from snapshots', async () => {
    expect(await textOf('editor_start')).to.contain("getItem('1 to do')");
    expect(await act("getViewControl('Todo')", 'openView()')).to.match(/^\+ .*findItem\('Water the plants'\)/m);
    await act("getAction('Add')", 'click()');
    await act('new InputBox()', "setText('Milk')");
    await act('new InputBox()', 'confirm()');
    await act("selectQuickPick('Later')");
    await act("findItem('Water the plants')", 'openContextMenu()');
    expect(await act("select('Remove')")).to.match(/^- .*findItem\('Water the plants'\)/m);
    expect(await act("findItem('Milk')", 'getDescription()')).to.contain("Result: 'Later'");
  });

  it('drives a webview in the same way', async () => {
    await textOf('editor_run', { code: "await new Workbench().executeCommand('Todo: Sign In')" });
    await act("'Name'", "sendKeys('Ada')");
    await act('(password)', "sendKeys('secret')");
    expect(await act("findByRole('button', 'Sign in')", 'click()')).to.contain(
      "waitForNotification('Ada has joined Home')",
    );
  });

  it('gives a picture, the logs, and an error in place of a result', async () => {
    expect(PNG.sync.read(Buffer.from((await call('editor_screenshot')).content[0].data, 'base64')).width).to.equal(
      1440,
    );
    await textOf('editor_run', { code: "await VSBrowser.instance.evaluate(() => console.warn('from the host'))" });
    let logs = '';
    await eventually(async () =>
      expect((logs += await textOf('editor_logs')))
        .to.contain('Added Milk')
        .and.contain('from the host'),
    );
    expect(await textOf('editor_logs')).not.to.contain('Added Milk');
    const { isError, content } = await call('editor_run', {
      code: "await new Workbench().executeCommand('Todo: Absent')",
    });
    expect([isError, content[0].text.includes('No command "Todo: Absent"')]).to.deep.equal([true, true]);
    expect((await call('editor_run', {})).content[0].text).to.contain("required property 'code'");
  });

  it('reloads the extension, and runs tests, with the steps and the snapshot of a failure', async () => {
    edit(path.join(cwd, 'out', 'extension.js'), 'to do`', 'open`');
    expect(await textOf('editor_reload')).to.contain("getItem('1 open')");
    writeFiles(cwd, {
      'checks/.mocharc.json': { ui: 'tdd', timeout: 30_000 },
      'checks/a.js': `const { Workbench, ModalDialog } = require('extest-ui');
        test('passes', () => console.log('printed'));
        test('fails', async () => { await new Workbench().executeCommand('Todo: Clear All'); await new ModalDialog().pushButton('Yes'); });`,
    });
    const { isError, content } = await call('run_tests', { files: ['checks/*.js'] });
    expect(isError).to.equal(true);
    expect(content[0].text).to.match(
      /printed[^]*1 passed, 1 failed[^]*Failed: fails \(checks\/a\.js\)\nNoSuchElementError: No button "Yes"[^]*Steps:\n {2}Workbench\.executeCommand[^]*On screen:[^]*pushButton\('Remove'\)/,
    );
    expect(await textOf('run_tests', { files: ['checks/*.js'], grep: 'passes' })).to.contain('1 passed, 0 failed');
  });

  it('leaves no process when the client hangs up', async () => {
    expect(processesMentioning(temp).some(({ command }) => command.includes('server-main.js'))).to.equal(true);
    await client.close();
    await eventually(() => expect(processesMentioning(temp)).to.deep.equal([]));
  });
});
