import path from 'node:path';
import { Bridge } from '@extest-ui/bridge';
import { Subprocess } from '@extest-ui/setup';
import { expect } from 'chai';
import { makeFolder, root } from '../support/files';
import { eventually } from '../support/processes';
import { awkwardName } from '../support/windows';

/** What the companion extension uses of VS Code's API when it starts. */
const standInApi = `for (const name of ['Uri', 'Position', 'Range', 'Selection']) exports[name] = class {};
  exports.debug = { registerDebugAdapterTrackerFactory() {} };
  exports.window = { createQuickPick: () => ({ show() {}, dispose() {} }) };
  exports.languages = { onDidChangeDiagnostics() {} };
  exports.workspace = { textDocuments: [], onDidOpenTextDocument() {},
    createFileSystemWatcher: () => ({ onDidCreate() {}, onDidChange() {}, onDidDelete() {} }) };`;

describe('the bridge under Wine', () => {
  it('carries calls to the companion extension in another process, and tells when that is killed', async () => {
    const bridge = await Bridge.open();
    const crashed = new Promise((resolve) => bridge.onCrash(resolve));
    const extension = new Subprocess({
      name: 'The extension',
      command: process.execPath,
      args: [
        '-e',
        'require(process.argv[1]).activate({ subscriptions: [] })',
        path.join(root, 'packages/bridge/out/main.bundle.js'),
      ],
      env: { ...process.env, ...bridge.environment, NODE_PATH: makeFolder({ 'vscode.js': standInApi }, awkwardName) },
    });
    await extension.during(eventually(() => expect(bridge.hostSince(0)).not.to.equal(undefined)));
    const host = bridge.hostSince(0)!;
    const text = `${awkwardName}\r\n`.repeat(50_000);
    const [pid, echo] = await host.evaluate((_vscode, given: string) => [process.pid, given], text);
    expect([pid, echo === text]).to.deep.equal([extension.pid, true]);
    await extension.stop();
    expect(await crashed).to.equal(host);
    bridge.close();
  });
});
