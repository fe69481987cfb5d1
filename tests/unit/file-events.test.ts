import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { expect } from 'chai';

/** The bridge's `FileEvents`, on a stand-in for the two parts of the `vscode` API that it uses. */
function watch() {
  const calls = { uris: 0, created: (_uri: { fsPath: string }) => {} };
  const watcher = { onDidCreate: (listener) => (calls.created = listener), onDidChange() {}, onDidDelete() {} };
  const api = {
    workspace: { createFileSystemWatcher: () => watcher },
    Uri: {
      file(file: string) {
        calls.uris++;
        return pathToFileURL(file);
      },
    },
  };
  const source = readFileSync(require.resolve('@extest-ui/bridge/out/extension/file-events'), 'utf8');
  const exported: any = {};
  compileFunction(source, ['exports', 'require'])(exported, () => ({ api }));
  return { events: new exported.FileEvents(), calls };
}

describe('waiting for the editor to report a new file', () => {
  const hour = 3_600_000;

  it('ends at once if it has been reported already', async () => {
    const { events, calls } = watch();
    const time = Date.now();
    calls.created({ fsPath: '/work/folder' });
    const waiting = events.untilReported({ file: '/work/folder/new', kind: 'create', time }, hour).then(() => 'over');
    expect(await Promise.race([waiting, new Promise(setImmediate)])).to.equal('over');
  });

  it('looks once at each of the events that come before it', async () => {
    const { events, calls } = watch();
    const count = 500;
    let isOver = false;
    const waiting = events
      .untilReported({ file: '/work/last', kind: 'create', time: Date.now() }, hour)
      .then(() => (isOver = true));
    for (let index = 1; index < count; index++) calls.created({ fsPath: `/work/${index}` });
    await new Promise(setImmediate);
    expect(isOver).to.equal(false);
    calls.created({ fsPath: '/work/last' });
    await waiting;
    expect(calls.uris).to.be.at.most(2 * count);
  });
});
