import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectExit, extest, loopbackOnly } from '../support/cli';
import { makeFolder, root, writeFiles } from '../support/files';
import { edit } from '../support/sample';

const page = readFileSync(path.join(root, 'wiki', 'tutorial.md'), 'utf8');

/** The files that a part of the page has the reader write: each code block that follows a file's name. */
function filesIn(text: string) {
  return Object.fromEntries(
    [...text.matchAll(/^`(\S+)`:\n\n```\w+\n([^]*?)^```/gm)].map(([, name, code]) => [name, code]),
  );
}

describe('the tutorial', function () {
  this.timeout(180_000);
  const [beforeInit, afterInit] = page.split('npx extest init\n');
  let cwd: string;

  /** What the script `ui-test` does, on this machine's cached editor. */
  function runTests() {
    const { scripts } = JSON.parse(readFileSync(path.join(cwd, 'package.json'), 'utf8'));
    const [, args] = /^npm run compile && extest (.*)$/.exec(scripts['ui-test'])!;
    execFileSync(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc')], { cwd, stdio: 'inherit' });
    return extest([...args.replaceAll('"', '').split(' '), loopbackOnly], { cwd });
  }

  before(async () => {
    cwd = makeFolder(filesIn(beforeInit), 'shopping');
    // In place of `npm install --save-dev extest-ui`, which needs the registry.
    symlinkSync(path.join(root, 'node_modules'), path.join(cwd, '..', 'node_modules'), 'junction');
    edit(path.join(cwd, 'package.json'), '"devDependencies": {', '"devDependencies": { "extest-ui": "*",');
    expectExit(await extest(['init'], { cwd }), 0);
    writeFiles(cwd, filesIn(afterInit));
  });

  it('ends with as many passing tests as it says', async () => {
    const run = await runTests();
    expectExit(run, 0);
    expect(run.stdout).to.contain(/`(\d+ passing)`/.exec(page)![1]);
  });

  it('has a test that fails for each fault in the command, the tree and the webview', async () => {
    const source = path.join(cwd, 'src', 'extension.ts');
    edit(source, 'Added', 'Bought');
    edit(source, 'other !== item', 'other === item');
    edit(source, "postMessage('clear')", 'getState()');
    const run = await runTests();
    expectExit(run, 1);
    expect(run.stdout).to.contain('3 failing');
    expect(run.stdout).to.contain(/^No notification .* after/m.exec(page)![0]);
    expect(run.stdout).to.contain(/Shown meanwhile: .*/.exec(page)![0]);
  });
});
