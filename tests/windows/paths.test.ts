import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { projectKey } from '@extest-ui/session/out/storage';
import { WorkspaceCopy } from '@extest-ui/session/out/workspace-copy';
import { isWithin, packageExtension } from '@extest-ui/setup';
import { expect } from 'chai';
import { load } from 'koffi';
import { expectExit } from '../support/cli';
import { extensionFiles, makeFolder, root } from '../support/files';
import { captureOutput } from '../support/setup';
import { awkwardName, startScript, withSmallDrive } from '../support/windows';

function shortNameOf(folder: string) {
  const name = Buffer.alloc(1000);
  const length = load('kernel32.dll').func('uint32_t GetShortPathNameW(str16, void *, uint32_t)')(folder, name, 500);
  return name.toString('utf16le', 0, length * 2);
}

describe('paths under Wine', () => {
  const output = captureOutput();

  it('uses the long name of a temporary folder that is given by its short one', async () => {
    const long = makeFolder({}, awkwardName);
    const temp = shortNameOf(long);
    expect(temp).to.contain('~');
    const script = `runAndExit(async () => console.log(JSON.stringify([
      path.dirname(path.dirname(setup.makeTemporaryFolder('any'))), load('cli/out/options/defaults').defaultStorage])));`;
    const run = await startScript(script, { temp }).finished;
    expectExit(run, 0);
    expect(JSON.parse(run.stdout)).to.deep.equal([long, path.join(long, 'test-resources')]);
    expect(readdirSync(long)).to.deep.equal([]);
  });

  it("gives a test and a required file the run's own copy of the package, whatever the case of the drive", async () => {
    const name = 'packages/session/out/current-session.js';
    const script = `runAndExit(async () => {
      const files = load('runner/out/test-files').findTestFiles([${JSON.stringify(withSmallDrive(path.join(root, name)))}], {});
      const ours = load('../${name}');
      console.log(JSON.stringify([...files, path.resolve('${name}')].map((file) => require(file) === ours)));
    });`;
    const run = await startScript(script, { cwd: withSmallDrive(root) }).finished;
    expectExit(run, 0);
    expect(JSON.parse(run.stdout)).to.deep.equal([true, true]);
  });

  it('keeps the extensions of a project in one folder, whatever the case of its path', () => {
    expect(projectKey('c:\\work\\demo')).to.equal(projectKey('C:\\Work\\Demo'));
    expect(projectKey('c:\\work\\demo')).not.to.equal(projectKey('D:\\work\\demo'));
  });

  it('copies a workspace whose names lie outside ASCII, and removes the copy', async () => {
    const project = makeFolder({ [`${awkwardName}/été/速.txt`]: 'text' }, awkwardName);
    const copy = new WorkspaceCopy({ project, resources: [], storage: makeFolder(), extensionsFolder: makeFolder() });
    const folder = copy.pathOf(withSmallDrive(path.join(project, awkwardName)));
    expect(isWithin(folder, project)).to.equal(false);
    expect(readFileSync(path.join(folder, 'été/速.txt'), 'utf8')).to.equal('text');
    await copy.remove();
    expect(existsSync(folder)).to.equal(false);
  });

  it('packages a project with a build step and a dependency once, and without our folders', async () => {
    const project = makeFolder(
      {
        ...extensionFiles({ scripts: { 'vscode:prepublish': 'node build.js' }, dependencies: { helper: '1.0.0' } }),
        'build.js': 'require("node:fs").writeFileSync("bâti.js", "");',
        'node_modules/helper/package.json': { name: 'helper', version: '1.0.0' },
        'extensions/other/package.json': '{}',
      },
      awkwardName,
    );
    const outputFolder = makeFolder({}, awkwardName);
    const request = {
      outputFolder,
      hiddenFolders: [withSmallDrive(path.join(project, 'extensions'))],
      options: {},
      force: false,
    };
    const { contents } = await packageExtension({ ...request, project: withSmallDrive(project) });
    expect(contents).to.have.members([
      'package.json',
      'main.js',
      'build.js',
      'bâti.js',
      'node_modules/helper/package.json',
    ]);
    expect(output.text).not.to.contain('has not changed');
    await packageExtension({ ...request, project, outputFolder: withSmallDrive(outputFolder) });
    expect(output.text).to.contain('tests.demo has not changed');
  }).timeout(180_000);
});
