import { readFileSync } from 'node:fs';
import path from 'node:path';
import { givenByConfig } from '@extest-ui/cli/out/config/load';
import { init } from '@extest-ui/cli/out/jobs/init';
import { expect } from 'chai';
import { listFiles, makeFolder, manifest } from '../support/files';
import { captureOutput } from '../support/setup';

const contentsOf = (folder: string) =>
  Object.fromEntries(listFiles(folder).map((name) => [name, readFileSync(path.join(folder, name), 'utf8')]));

describe('extest init', () => {
  const output = captureOutput();

  it('keeps the layout of the files that it adds to, and does nothing the second time', () => {
    const text = `\ufeff${JSON.stringify(manifest({ scripts: { compile: 'x' } }), undefined, '\t').replaceAll('\n', '\r\n')}`;
    const project = makeFolder({ 'package.json': text, '.gitignore': 'out\r\nnode_modules' });
    init(project);
    const files = contentsOf(project);
    expect(
      files['package.json'].replace(/,\r\n\t\t"ui-test": "npm run compile && extest setup-and-run .*"/, ''),
    ).to.equal(text);
    expect(files).to.include({
      '.gitignore': 'out\r\nnode_modules\r\n.extest/\r\n',
      '.vscodeignore': '.extest/**\n**/ui-test/**\nextester.config.json\n',
    });
    expect(files['ui-test/first.test.js']).to.contain("require('extest-ui')");
    expect(output.text).to.contain('npm install --save-dev extest-ui');
    init(project);
    expect(contentsOf(project)).to.deep.equal(files);
  });

  it("overwrites no test or script, and adds no .vscodeignore beside the manifest's files", () => {
    const before = {
      'package.json': JSON.stringify(manifest({ files: ['main.js'], scripts: { 'ui-test': 'mine' } })),
      'ui-test/first.test.js': 'mine',
    };
    const project = makeFolder(before);
    init(project);
    expect(contentsOf(project)).to.include(before).and.not.have.property('.vscodeignore');
    expect(output.text).to.contain('npx extest setup-and-run');
  });

  it('imports the package by the name and in the syntax that the project uses, and picks a command that is always there', () => {
    const commands = [
      { command: 'a', title: '%a%' },
      { command: 'b', title: 'B' },
      { command: 'c', title: 'C' },
    ];
    const contributes = { commands, menus: { commandPalette: [{ command: 'b', when: 'false' }] } };
    const devDependencies = { 'vscode-extension-tester': 'npm:extest-ui@^0.1.0' };
    const project = makeFolder({ 'package.json': manifest({ type: 'module', contributes, devDependencies }) });
    init(project);
    expect(contentsOf(project)['ui-test/first.test.js'])
      .to.contain("from 'vscode-extension-tester'")
      .and.contain("title = 'C'");
  });

  it('names the storage folder in a config file, for all commands, unless there is one above that it would hide', async () => {
    const project = makeFolder({ 'package.json': manifest() });
    init(project);
    expect(await givenByConfig(path.join(project, 'extester.config.json'), 'run')).to.deep.equal({
      storage: path.join(project, '.extest'),
    });
    expect(contentsOf(project)['package.json']).not.to.contain('--storage');

    const inner = path.join(makeFolder({ 'extester.config.json': {}, 'inner/package.json': manifest() }), 'inner');
    init(inner);
    expect(contentsOf(inner)).not.to.have.property('extester.config.json');
    expect(contentsOf(inner)['package.json']).to.contain('--storage .extest');
  });

  it('changes nothing if a file is not UTF-8', () => {
    const project = makeFolder({ 'package.json': manifest(), '.gitignore': Buffer.from('\ufeffout', 'utf16le') });
    expect(() => init(project)).to.throw('is not UTF-8');
    expect(listFiles(project)).to.deep.equal(['.gitignore', 'package.json']);
  });
});
