import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { readVsix } from '@extest-ui/setup';
import { expect } from 'chai';
import { extract } from 'tar';
import { expectExit, extest, loopbackOnly } from '../support/cli';
import { extensionFiles, listFiles, makeFolder, root } from '../support/files';
import { copyHelloWorld, edit } from '../support/sample';

// The tarball is unpacked by hand, so that no registry is needed. `npm test -- install` has npm do it.
describe('the hello-world sample, with the packed tarball under the name vscode-extension-tester', function () {
  this.timeout(180_000);
  const { project, test } = copyHelloWorld('vscode-extension-tester');
  const installed = path.join(project, 'node_modules', 'vscode-extension-tester');
  const inProject = (...args: string[]) => execFileSync(process.execPath, args, { cwd: project, encoding: 'utf8' });

  function compileAndRun() {
    inProject(path.join(root, 'node_modules/typescript/bin/tsc'));
    return extest(['setup-and-run', 'out/ui-test/*.js', loopbackOnly], {
      cwd: project,
      cli: path.join(installed, 'out', 'cli.js'),
    });
  }

  before(() => {
    const packed = makeFolder();
    execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', packed], { cwd: root });
    mkdirSync(installed, { recursive: true });
    extract({ file: path.join(packed, listFiles(packed)[0]), cwd: installed, strip: 1, sync: true });
    // Only what the two manifests declare, so that an undeclared import fails here.
    const read = (folder: string) => JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    for (const name of Object.keys({ ...read(installed).dependencies, ...read(project).devDependencies })) {
      if (/extest-ui|vscode-extension-tester/.test(name)) continue;
      mkdirSync(path.dirname(path.join(project, 'node_modules', name)), { recursive: true });
      symlinkSync(path.join(root, 'node_modules', name), path.join(project, 'node_modules', name));
    }
    edit(path.join(project, 'package.json'), '"private": true', '"private": true, "vsce": { "dependencies": false }');
  });

  it('holds no sources and no third-party code', () => {
    expect(listFiles(installed).filter((file) => /(?<!\.d)\.ts$|tsbuildinfo|node_modules/.test(file))).to.deep.equal(
      [],
    );
  });

  it('holds the VS Code extension, where init says that it is', async () => {
    const { stderr } = await extest(['init'], {
      cwd: makeFolder(extensionFiles({ devDependencies: { 'vscode-extension-tester': 'npm:extest-ui' } })),
    });
    const [, vsix] = /code --install-extension (\S+)/.exec(stderr)!;
    expect((await readVsix(path.join(project, vsix))).id).to.equal('extest-ui.testing');
  });

  it('gives require and import the same classes, and those of Selenium', () => {
    const script = `import { Workbench, By, VSBrowser, error } from 'vscode-extension-tester';
      const require = (await import('node:module')).createRequire(import.meta.url);
      const [ours, selenium] = [require('vscode-extension-tester'), require('selenium-webdriver')];
      console.log([Workbench === ours.Workbench, VSBrowser.instance === ours.VSBrowser.instance, By === selenium.By, error === selenium.error].join());`;
    expect(inProject('--input-type=module', '--eval', script).trim()).to.equal('true,true,true,true');
  });

  it('passes', async () => {
    const run = await compileAndRun();
    expectExit(run, 0);
    expect(run.stdout).to.contain('1 passing');
  });

  it('exits with 1 and leaves a screenshot when the expectation is wrong', async () => {
    edit(test, "'Hello World!'", "'Goodbye World!'");
    const run = await compileAndRun();
    expectExit(run, 1);
    expect(run.stdout).to.match(/expected 'Hello World!' to equal 'Goodbye World!'[^]*hello-world\.test\.ts:\d+/);
    expect(listFiles(path.join(run.temp, 'test-resources', 'screenshots'))).to.deep.equal([
      'Hello World greets with an information message.png',
    ]);
  });
});
