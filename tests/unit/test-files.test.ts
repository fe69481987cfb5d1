import path from 'node:path';
import { findMocha } from '@extest-ui/runner/out/mocha-install';
import { loadMochaOptions } from '@extest-ui/runner/out/mocha-options';
import { findTestFiles } from '@extest-ui/runner/out/test-files';
import { expect } from 'chai';
import { makeFolder, root } from '../support/files';
import { captureOutput } from '../support/setup';

describe('finding test files', () => {
  const output = captureOutput();
  const find = (patterns: string[], options = {}) =>
    findTestFiles(patterns, options).map((file) => path.relative(process.cwd(), file));
  before(() =>
    process.chdir(
      makeFolder({
        'b/02.js': '',
        'b/01.js': '',
        'b/deep/03.js': '',
        'a/[x].js': '',
        'a/x.js': '',
        'node_modules/m/t.js': '',
      }),
    ),
  );
  after(() => process.chdir(root));

  it('gives the same order for a quoted pattern and for what a shell makes of it', () => {
    expect(find(['b/*.js', 'a/x.js', 'b/01.js'])).to.deep.equal(['b/01.js', 'b/02.js', 'a/x.js']);
    expect(find(['b/01.js', 'b/02.js', 'a/x.js'])).to.deep.equal(['b/01.js', 'b/02.js', 'a/x.js']);
  });

  it('takes a path with brackets as a path, and a folder as its files', () => {
    expect([find(['a/[x].js']), find(['b']), find(['b'], { recursive: true }).length]).to.deep.equal([
      ['a/[x].js'],
      ['b/01.js', 'b/02.js'],
      3,
    ]);
  });

  it("uses the config's ignore and file, and its spec only when no files are given", () => {
    const options = { _: ['a/x.js'], ignore: ['**/0[12].js', 'a/**'], file: ['a/x.js'] };
    expect([find(['**/*.js'], options), find([], { _: ['a/x.js'] })]).to.deep.equal([
      ['a/x.js', 'b/deep/03.js'],
      ['a/x.js'],
    ]);
  });

  it('warns about a pattern that matches nothing beside one that does', () => {
    expect([find(['a/x.js', 'c/*.js']), output.text]).to.deep.equal([
      ['a/x.js'],
      'Warning: No test file matches "c/*.js".\n',
    ]);
  });
});

describe("reading Mocha's config", () => {
  const spellings = {
    'a.json': { 'reporter-option': ['output=a=b.xml'], 'check-leaks': true },
    'b.cjs': 'module.exports = { reporterOptions: { output: "a=b.xml" }, checkLeaks: true }',
    'c.yml': 'reporter-options: output=a=b.xml\ncheck-leaks: true',
  };
  for (const [name, content] of Object.entries(spellings)) {
    it(`understands the spelling in ${name}`, () => {
      const options = loadMochaOptions(findMocha(root), path.join(makeFolder({ [name]: content }), name));
      expect(options).to.deep.include({ reporterOption: { output: 'a=b.xml' }, checkLeaks: true });
    });
  }
});
