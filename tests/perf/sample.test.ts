import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectExit, extest } from '../support/cli';
import { makeFolder, root } from '../support/files';
import { copySample } from '../support/sample';

describe('samples/perf', function () {
  this.timeout(400_000);
  const cwd = copySample('perf');
  const storage = makeFolder();
  const env = { PATH: `${path.join(root, 'node_modules', '.bin')}${path.delimiter}${process.env.PATH}` };
  const run = (...args: string[]) => extest([...args, `--storage=${storage}`], { cwd, env });
  const leaksIn = (output: string) => [...output.matchAll(/^ +(.*?) {2}.*LEAK$/gm)].map(([, title]) => title);

  it("has a chat's times, with no first token before the model has sent one", async () => {
    expectExit(await run('perf', '--no_baseline', '--runs=1', '--setting=parrot.slowdown=2000'), 0);
    const [{ measures }] = JSON.parse(readFileSync(path.join(storage, 'perf-report', 'results.json'), 'utf8')).sides
      .test.runs;
    expect(measures.chatFirstToken).to.be.within(2500, measures.chatComplete);
    expect(measures.chatComplete).to.be.below(measures.complete);
  });

  it('passes the leak check as it is', async () => {
    const clean = await run('leak', '--iterations=5');
    expectExit(clean, 0);
    expect(clean.stdout).to.match(/DOM nodes +[\d,]+ +[\d,]+[^]*No leak/);
  });

  it('is caught leaking in the window', async () => {
    const leaking = await run('leak', '--iterations=4', '--setting=parrot.leak=window');
    expectExit(leaking, 1);
    expect(leaksIn(leaking.stdout)).to.deep.equal(["window's heap"]);
    expect(leaking.stdout, leaking.stdout).to.match(
      /adds to the window's heap:\n +\(string\): \+[3-6],\d{3} kB[^]*No code of the[^]*parrot\.answer/,
    );
  });

  it('is caught leaking in the extension host, with snapshots of both heaps', async () => {
    const leaking = await run('leak', '--iterations=4', '--setting=parrot.leak=extensionHost', '--heap_snapshots');
    expectExit(leaking, 1);
    expect(leaksIn(leaking.stdout)).to.deep.equal(["extension host's heap"]);
    expect(leaking.stdout, leaking.stdout).to.match(
      /ArrayBuffer.*: \+[3-6],\d{3} kB[^]*code holds on[^]*extension\.js:\d+\)\n +-> hoard: Array\n/,
    );
    const folder = path.join(storage, 'leak-report');
    const snapshots = readdirSync(folder).filter((name) => name.endsWith('.heapsnapshot'));
    expect(snapshots).to.have.length(4);
    for (const name of snapshots)
      expect(readFileSync(path.join(folder, name)).toString('utf8', 0, 4000), name).to.match(
        /^\{"snapshot":\{[^]*"node_count":\d{5}/,
      );
  });
});
