import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect } from 'chai';
import { expectExit, extest, loopbackOnly } from '../support/cli';
import { root } from '../support/files';

describe('the samples', function () {
  this.timeout(180_000);

  for (const [name, tests] of Object.entries({ 'webview': 1, 'tree-view': 1, 'custom-page-objects': 2 })) {
    it(`${name} compiles and passes`, async () => {
      const cwd = path.join(root, 'samples', name);
      execFileSync(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc')], { cwd, stdio: 'inherit' });
      const run = await extest(['setup-and-run', 'out/ui-test/*.js', loopbackOnly], { cwd });
      expectExit(run, 0);
      expect(run.stdout).to.contain(`${tests} passing`);
    });
  }
});
